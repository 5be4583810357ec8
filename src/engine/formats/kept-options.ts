// The options that are kept with a stored file lie beneath those that a call gives.
import type { ReadOptions } from './source.ts';
import type { FileHandle } from '../runtime/file-handle.ts';
import { formats } from './source.ts';

export interface Choices {
  /** Left out, it is told from the content. */
  readonly format?: string;
  readonly options: ReadOptions;
}

const isOff = (value: unknown): boolean => String(value).toLowerCase() === 'false';

/** Whether an option that is given leaves no room for one that is kept. */
function isOverruled(kept: string, value: unknown, given: ReadOptions): boolean {
  if (given[kept] != null) return true;
  if (kept === 'headerRows') return isOff(given.header);
  if (kept === 'header') return isOff(value) && given.headerRows != null;
  if (kept === 'recordPath' || kept === 'orient') return isOff(given.unwrap);
  return kept === 'unwrap' && isOff(value) && (given.recordPath ?? given.orient) != null;
}

function beneath(asked: Choices, { format: keptFormat, ...kept }: ReadOptions): Choices {
  const format = asked.format ?? (keptFormat as string | undefined);
  // A file may be read in another format than it is kept for, as lines of text, say.
  const isTaken = (name: string): boolean => !format || formats.get(format).options.includes(name);
  const used = Object.entries(kept).filter(
    ([name, value]) => isTaken(name) && !isOverruled(name, value, asked.options),
  );
  const given = Object.entries(asked.options).filter(
    ([name, value]) => value != null || !(name in kept),
  );
  return { format, options: Object.fromEntries([...used, ...given]) };
}

function keptOf(file: FileHandle): ReadOptions {
  return ('readOptions' in file && file.readOptions) || {};
}

const textOf = (options: ReadOptions): string => JSON.stringify(Object.entries(options).sort());

/** One reading serves all the files of a call, so kept options hold only where all agree. */
export function withKeptOptions(
  asked: Choices,
  files: readonly FileHandle[],
): Choices & { warnings: string[] } {
  const all = files.map((file) => beneath(asked, keptOf(file)));
  const texts = all.map(({ format, options }) => textOf({ ...options, format }));
  const odd = texts.findIndex((text) => text !== texts[0]);
  if (odd < 0) return { ...(all[0] ?? asked), warnings: [] };
  const warning =
    `${files[0].path} and ${files[odd].path} are set to be read in different ways, so neither way was used. ` +
    'Read them one at a time, or set them alike.';
  return { ...asked, warnings: [warning] };
}
