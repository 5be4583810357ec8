import { Dataset } from '../../runtime/dataset.ts';
import type { Part } from '../../runtime/dataset.ts';
import type { Job } from '../../runtime/program.ts';
import { parseCsv, parseSplit, reportOf } from './parse-split.ts';
import type { CsvSplit, ParsedSplit, ParseRules, SplitReport } from './parse-split.ts';

export interface Settled {
  /** Each with its true start. */
  readonly splits: readonly CsvSplit[];
  /** Each column's floor is its reading. */
  readonly rules: ParseRules;
  readonly reports: readonly SplitReport[];
  readonly parts: readonly Part<ParsedSplit>[];
}

const PREVIEW_BYTES = 16 * 1024;

function raised(rules: ParseRules, reports: readonly (SplitReport | undefined)[]): ParseRules {
  const columns = rules.columns.map((column, i) => ({
    ...column,
    floor: reports.reduce(
      (floor, report) => Math.max(floor, report?.findings[i]?.rung ?? 0),
      column.floor,
    ),
  }));
  return { ...rules, columns };
}

/**
 * Parses all splits at once, and again those that turn out wrong, until they agree.
 *
 * A split guesses that its first record follows its first line end, which is wrong inside a quoted
 * field; the split before it knows. And each picks the first reading that fits its own cells, so
 * the table needs the latest of those picks, if that fits everywhere.
 */
export async function settle(
  job: Job,
  guessed: readonly CsvSplit[],
  given: ParseRules,
  keeps: boolean,
): Promise<Settled> {
  const splits = [...guessed];
  const wanted = [...given.columns.keys()];
  const reports = new Array<SplitReport | undefined>(splits.length);
  const parts = new Array<Part<ParsedSplit>>(splits.length);
  let rules = given;
  if (splits.length > 1) {
    // Starting from the types of the first rows saves most second rounds.
    const opening = { ...splits[0], end: Math.min(splits[0].end, PREVIEW_BYTES) };
    rules = raised(rules, [(await parseSplit(opening, { ...rules, wanted }, job)).report]);
  }
  for (let pending = [...splits.keys()]; pending.length > 0;) {
    const parsed = Dataset.of(pending.map((i) => splits[i])).map(parseCsv, { ...rules, wanted });
    const dataset = keeps ? parsed.keep() : parsed;
    (await job.collect(dataset.map(reportOf, null))).forEach((report, partition) => {
      reports[pending[partition]] = report;
      parts[pending[partition]] = { dataset, partition };
    });
    pending = misplaced(splits, reports);
    if (pending.length > 0) continue;
    rules = raised(rules, reports);
    pending = [...splits.keys()].filter((i) =>
      reports[i]?.findings.some(
        (finding, column) => finding && finding.rung !== rules.columns[column].floor,
      ),
    );
  }
  const known = reports as SplitReport[];
  return {
    splits: splits.map((split, i) => ({ ...split, start: known[i].start })),
    rules,
    reports: known,
    parts,
  };
}

/** The splits that did not start where the one before them ended. It gives them that start. */
function misplaced(splits: CsvSplit[], reports: readonly (SplitReport | undefined)[]): number[] {
  const wrong: number[] = [];
  for (let i = 1; i < splits.length; i++) {
    const next = reports[i - 1]?.next;
    // What follows a wrong start is not to be trusted, and a start that is given may fail the read.
    if (
      splits[i].begin === 0 ||
      next === undefined ||
      wrong.at(-1) === i - 1 ||
      next === reports[i]?.start
    )
      continue;
    splits[i] = { ...splits[i], start: next };
    wrong.push(i);
  }
  return wrong;
}
