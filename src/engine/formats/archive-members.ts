import { PercikError } from '../../common/errors.ts';
import type { Member } from './unpack.ts';

/** Folders, and what operating systems and Hadoop leave beside data. */
const LITTER =
  /(^|\/)(__MACOSX\/|\.git\/|\._|(\.DS_Store|Thumbs\.db|desktop\.ini|_SUCCESS|\.[^/]*\.crc)$)|\/$/i;
/** Hidden files, and the books that a writer keeps of its own work. */
const PRIVATE = /(^|\/)(\.[^./]|_(temporary|delta_log|spark_metadata)\/|~\$)/;
const DATA =
  /\.(csv|tsv|tab|psv|dat|data|arff|jsonl?|ndjson|parquet|feather|arrow|xls[xm]|gz|zst|zip|tar)$/i;
const DOCUMENT =
  /(^|\/)(_[^/]*|(read_?me|licen[cs]e|copying|notice|changelog|citation)([-_.][^/]*)?)$|\.(md|rst|pdf|docx?|png|jpe?g|gif|svg|html?|py|ipynb|r|names)$/i;

const isData = ({ name }: Member): boolean =>
  !PRIVATE.test(name) && (DATA.test(name) || !DOCUMENT.test(name));

const NAMES_SHOWN = 5;

/** The members to read, in name order. Those that are passed over are named in `warnings`. */
export function dataMembers(path: string, all: readonly Member[], warnings: string[]): Member[] {
  const members = all
    .filter(({ name }) => !LITTER.test(name))
    .sort((a, b) => (a.name < b.name ? -1 : 1));
  const data = members.filter(isData);
  const others = members.filter((member) => !isData(member)).map(({ name }) => name);
  if (others.length === 0) return data;
  const rest = others.length > NAMES_SHOWN ? ` and ${others.length - NAMES_SHOWN} more` : '';
  const names = others.slice(0, NAMES_SHOWN).join(', ') + rest;
  if (data.length === 0) {
    throw new PercikError(
      'EMPTY_FILE',
      `${path} holds nothing that looks like data, only ${names}. To read one of those, unpack it first.`,
    );
  }
  warnings.push(
    `${path} also holds ${names}, which did not look like data and was not read. To read it, unpack it first.`,
  );
  return data;
}
