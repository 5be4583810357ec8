import { PercikError } from '../../../common/errors.ts';
import { quoted } from '../cells/column-warnings.ts';
import type { Wording } from '../wording.ts';
import type { AsideKind } from './asides.ts';
import type { CheckedCsvOptions, ParseMode } from './options.ts';
import { LISTED_LINES } from './parse-split.ts';
import type { Flaw, SplitReport } from './parse-split.ts';

const FLAWS: Readonly<
  Record<Exclude<Flaw, AsideKind>, { what: string; repair: string; isMalformed: boolean }>
> = {
  short: { what: 'too few fields', repair: 'The missing values are null.', isMalformed: true },
  long: {
    what: 'too many fields',
    repair: 'The extra ones were left out; look there for a separator that lacks quotes.',
    isMalformed: true,
  },
  misfit: {
    what: 'a value that does not fit the schema',
    repair: 'Such values are null.',
    isMalformed: true,
  },
  quotes: { what: 'a stray or unclosed quote', repair: 'It was kept as text.', isMalformed: false },
  empty: { what: 'nothing but separators', repair: 'Such rows were skipped.', isMalformed: false },
};

const ASIDES: Readonly<Record<AsideKind, { what: string; option: string; undo: unknown }>> = {
  comment: { what: 'comment line', option: 'comment', undo: '' },
  header: { what: 'repeated header line', option: 'skipRepeatedHeaders', undo: false },
  closing: { what: 'closing line', option: 'skipFooter', undo: 0 },
};

/** A file's report, and the number of its first line. */
export interface PlacedReport {
  readonly report: SplitReport;
  readonly firstLine: number;
}

/** How many lines of a file have a flaw, where they are, and the first of them. */
export function tallyOf(
  reports: readonly PlacedReport[],
  flaw: Flaw,
): { count: number; where: string; text: string } {
  const tallies = reports.flatMap(({ report, firstLine }) => {
    const tally = report.flaws[flaw];
    return tally ? { ...tally, lines: tally.lines.map((line) => firstLine + line) } : [];
  });
  const count = tallies.reduce((sum, tally) => sum + tally.count, 0);
  const lines = tallies.flatMap((tally) => tally.lines).slice(0, LISTED_LINES);
  const where = `${count === 1 ? 'line' : 'lines'} ${lines.join(', ')}${count > lines.length ? ' and more' : ''}`;
  return { count, where, text: tallies[0]?.text ?? '' };
}

/** Names the lines of one file that were set aside by a guess. */
export function asideWarnings(
  path: string,
  reports: readonly PlacedReport[],
  { skipFooter, skipRepeatedHeaders }: CheckedCsvOptions,
  words: Wording,
): string[] {
  const isAsked = { comment: false, header: skipRepeatedHeaders, closing: skipFooter };
  return (Object.keys(ASIDES) as AsideKind[]).flatMap((kind) => {
    const { count, where, text } = tallyOf(reports, kind);
    if (count === 0 || isAsked[kind]) return [];
    const { what, option, undo } = ASIDES[kind];
    const setting = words.setting(option, undo);
    return count === 1
      ? `${path} has a ${what}, ${quoted(text)}, which was skipped (${where}). If it is a row, set ${setting}.`
      : `${path} has ${count.toLocaleString('en')} ${what}s, such as ${quoted(text)}, which were skipped (${where}). If they are rows, set ${setting}.`;
  });
}

/** Counts the repaired and dropped rows of one file, or under FAILFAST refuses it. */
export function rowWarnings(
  path: string,
  reports: readonly PlacedReport[],
  mode: ParseMode,
  words: Wording,
): string[] {
  return Object.entries(FLAWS).flatMap(([flaw, { what, repair, isMalformed }]) => {
    const { count, where } = tallyOf(reports, flaw as Flaw);
    if (count === 0) return [];
    const found = `${path} has ${count.toLocaleString('en')} ${count === 1 ? 'row' : 'rows'} with ${what} (${where}).`;
    if (isMalformed && mode === 'FAILFAST') {
      throw new PercikError(
        'MALFORMED_FILE',
        `${found} Correct the file, or set ${words.setting('mode', 'PERMISSIVE', 'DROPMALFORMED')}.`,
      );
    }
    return `${found} ${isMalformed && mode === 'DROPMALFORMED' ? 'Such rows were dropped.' : repair}`;
  });
}
