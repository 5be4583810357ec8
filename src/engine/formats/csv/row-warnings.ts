import { PercikError } from '../../../common/errors.ts';
import type { ParseMode } from './options.ts';
import { LISTED_LINES } from './parse-split.ts';
import type { Flaw, SplitReport } from './parse-split.ts';

const FLAWS: Readonly<Record<Flaw, { what: string; repair: string; isMalformed: boolean }>> = {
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

/** A file's report, and the number of its first line. */
export interface PlacedReport {
  readonly report: SplitReport;
  readonly firstLine: number;
}

/** Counts the repaired and dropped rows of one file, or under FAILFAST refuses it. */
export function rowWarnings(
  path: string,
  reports: readonly PlacedReport[],
  mode: ParseMode,
): string[] {
  return Object.entries(FLAWS).flatMap(([flaw, { what, repair, isMalformed }]) => {
    const tallies = reports.map(({ report, firstLine }) => ({
      firstLine,
      count: 0,
      lines: [],
      ...report.flaws[flaw as Flaw],
    }));
    const count = tallies.reduce((sum, tally) => sum + tally.count, 0);
    if (count === 0) return [];
    const lines = tallies
      .flatMap((tally) => tally.lines.map((line) => tally.firstLine + line))
      .slice(0, LISTED_LINES);
    const where = `${count === 1 ? 'line' : 'lines'} ${lines.join(', ')}${count > lines.length ? ' and more' : ''}`;
    const found = `${path} has ${count.toLocaleString('en')} ${count === 1 ? 'row' : 'rows'} with ${what} (${where}).`;
    if (isMalformed && mode === 'FAILFAST') {
      throw new PercikError(
        'MALFORMED_FILE',
        `${found} Correct the file, or set mode to PERMISSIVE or DROPMALFORMED.`,
      );
    }
    return `${found} ${isMalformed && mode === 'DROPMALFORMED' ? 'Such rows were dropped.' : repair}`;
  });
}
