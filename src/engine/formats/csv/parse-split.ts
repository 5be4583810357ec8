import { constantColumn } from '../../columns/build.ts';
import type { Batch, ColumnData } from '../../columns/column.ts';
import { withScratch } from '../../columns/scratch.ts';
import { rowsWhere, takeBatch } from '../../columns/take.ts';
import { defineStep } from '../../runtime/step.ts';
import type { TaskContext } from '../../runtime/step.ts';
import { encodeText } from '../../types/values/utf8.ts';
import { Cells } from '../cells/cells.ts';
import { climb } from '../cells/infer.ts';
import type { Finding } from '../cells/infer.ts';
import type { Reading } from '../cells/readings.ts';
import { examineUtf8, NO_EVIDENCE, sumEvidence } from '../encoding.ts';
import type { Utf8Evidence } from '../encoding.ts';
import { LIMITS, tooLarge } from '../limits.ts';
import { nextLine } from '../splits.ts';
import type { Split } from '../splits.ts';
import { AsideFilter } from './asides.ts';
import type { Aside, AsideKind, AsideRules } from './asides.ts';
import type { Dialect } from './dialect.ts';
import type { ParseMode } from './options.ts';
import { tokenize } from './tokenize.ts';
import { FIELDS, FILLED, LINE, SHAPE_SIZE } from './records.ts';
import type { Records } from './records.ts';

export interface CsvSplit extends Split {
  /** Where its first record starts. Left out, that is guessed to be after its first line end. */
  readonly start?: number;
  readonly dialect: Dialect;
  /** The number of fields in a full record. */
  readonly width: number;
  /** The field that holds each column of the table, or -1. */
  readonly fields: readonly number[];
  readonly asides?: AsideRules;
}

export interface ParseRules {
  readonly ladders: readonly (readonly Reading[])[];
  /** For each column of the table: its ladder, and the rung to start from. */
  readonly columns: readonly { readonly ladder: number; readonly floor: number }[];
  readonly mode: ParseMode;
  readonly nullValue?: string;
  readonly dropsEmptyRows: boolean;
}

export type Flaw = 'short' | 'long' | 'empty' | 'quotes' | 'misfit' | AsideKind;

/** Lines are counted from the split's first. */
export interface Tally {
  count: number;
  readonly lines: number[];
  /** The first such line, if it was set aside. */
  readonly text?: string;
}

export interface SplitReport {
  readonly start: number;
  readonly next: number;
  readonly lines: number;
  readonly flaws: Partial<Record<Flaw, Tally>>;
  readonly quotes: Records['quotes'];
  readonly utf8: Utf8Evidence;
  /** Nothing for a column that is blank throughout. */
  readonly findings: readonly (Finding | undefined)[];
}

export interface ParsedSplit {
  readonly batch: Batch;
  /** Absent where a guessed start led nowhere. */
  readonly report?: SplitReport;
}

export const LISTED_LINES = 5;
const OVERHANG = 32 * 1024;

interface Tokenized {
  readonly bytes: Uint8Array;
  readonly base: number;
  readonly start: number;
  readonly records: Records;
  readonly asides: readonly Aside[];
}

/** Reads past the split's end, as far as its last record runs. */
async function readRecords(
  split: CsvSplit,
  task: Pick<TaskContext, 'read' | 'scratch'>,
): Promise<Tokenized | undefined> {
  const { file, begin, end, dialect, width } = split;
  const base = split.start ?? begin;
  for (let overhang = OVERHANG; ; overhang = Math.min(overhang * 16, LIMITS.recordBytes)) {
    const bytes = base > end ? new Uint8Array() : await task.read(file, base, end + overhang);
    const start = split.start === undefined ? nextLine(bytes, 0) : 0;
    const filter = split.asides && new AsideFilter(bytes, base, split.asides);
    const records = withScratch(task.scratch, () =>
      tokenize(bytes, dialect, { start, last: end - base, width, filter }),
    );
    const isCutShort =
      base <= end &&
      base + bytes.length < file.size &&
      (records.next >= bytes.length || records.quotes.ranOut);
    if (!isCutShort && !records.isTooLarge)
      return { bytes, base, start, records, asides: filter?.found ?? [] };
    if (split.start === undefined && (overhang > OVERHANG || records.isTooLarge)) return undefined;
    if (records.isTooLarge) {
      throw tooLarge(
        file.path,
        `${width} columns and a great many short rows`,
        'Check its header and its separator.',
      );
    }
    if (overhang === LIMITS.recordBytes) {
      const cure =
        'If a quote there is never closed, correct it. Code can also pass multiLine: false.';
      throw tooLarge(
        file.path,
        `a row of more than ${LIMITS.recordBytes / 2 ** 20} MiB, near byte ${end}`,
        cure,
      );
    }
  }
}

export function blankOut(bytes: Uint8Array, bounds: Int32Array, text: string): void {
  const marker = encodeText(text);
  for (let at = 0; at < bounds.length; at += 2) {
    if (bounds[at + 1] - bounds[at] !== marker.length) continue;
    if (marker.every((byte, i) => bytes[bounds[at] + i] === byte)) bounds[at + 1] = bounds[at];
  }
}

/** Notes the records of the wrong shape, and closes the gaps of those that go. Returns the rest. */
function sift(
  { bounds, shapes, length }: Records,
  width: number,
  rules: ParseRules,
  note: (flaw: Flaw, line: number) => void,
): number {
  let kept = 0;
  for (let record = 0; record < length; record++) {
    const at = record * SHAPE_SIZE;
    let flaw: Flaw | undefined;
    if (shapes[at + FILLED] === 0 && rules.dropsEmptyRows && width > 1) flaw = 'empty';
    else if (shapes[at + FIELDS] < width) flaw = 'short';
    else if (shapes[at + FILLED] > width) flaw = 'long';
    if (flaw) note(flaw, shapes[at + LINE]);
    if (flaw === 'empty' || (flaw && rules.mode === 'DROPMALFORMED')) continue;
    if (kept < record) {
      bounds.copyWithin(kept * 2 * width, record * 2 * width, (record + 1) * 2 * width);
      shapes[kept * SHAPE_SIZE + LINE] = shapes[at + LINE];
    }
    kept++;
  }
  return kept;
}

type Wanted = ParseRules & { readonly wanted: readonly number[] };

/** Parses the columns at the positions in `wanted`. */
export async function parseSplit(
  split: CsvSplit,
  rules: Wanted,
  task: Pick<TaskContext, 'read' | 'scratch'>,
): Promise<ParsedSplit> {
  const tokenized = await readRecords(split, task);
  return tokenized
    ? withScratch(task.scratch, () => toColumns(split, rules, tokenized))
    : { batch: { length: 0, columns: [] } };
}

function toColumns(
  split: CsvSplit,
  { wanted, ...rules }: Wanted,
  tokenized: Tokenized,
): ParsedSplit {
  const { bytes, base, start, records, asides } = tokenized;
  const flaws: SplitReport['flaws'] = {};
  const note = (flaw: Flaw, line: number, text?: string): void => {
    const tally = (flaws[flaw] ??= { count: 0, lines: [], text });
    if (tally.count++ < LISTED_LINES) tally.lines.push(line);
  };
  for (const line of records.repairedLines) note('quotes', line);
  for (const { kind, line, text } of asides) note(kind, line, text);
  const length = sift(records, split.width, rules, note);
  const lineOf = (row: number): number => records.shapes[row * SHAPE_SIZE + LINE];
  if (rules.nullValue) blankOut(bytes, records.bounds, rules.nullValue);

  const misfits = new Set<number>();
  const findings: (Finding | undefined)[] = [];
  const columns = wanted.map((position): ColumnData => {
    const { ladder, floor } = rules.columns[position];
    const cells = new Cells(
      bytes,
      records.bounds,
      2 * split.fields[position],
      2 * split.width,
      length,
    );
    if (split.fields[position] < 0 || cells.isBlank())
      return constantColumn(rules.ladders[ladder][floor].type, null, length);
    const {
      column,
      finding,
      misfits: rows,
    } = climb(cells, rules.ladders[ladder], floor, rules.nullValue === undefined);
    const { obstacle } = finding;
    findings[position] = {
      ...finding,
      obstacle: obstacle && { ...obstacle, row: lineOf(obstacle.row) },
    };
    rows?.forEach((row) => misfits.add(row));
    return column;
  });
  for (const row of [...misfits].sort((a, b) => a - b)) note('misfit', lineOf(row));

  const utf8 = sumEvidence(
    columns.map((column) =>
      column.type === 'string' ? examineUtf8(column.dictionary.bytes) : NO_EVIDENCE,
    ),
  );
  const drops = rules.mode === 'DROPMALFORMED' && misfits.size > 0;
  return {
    batch: drops
      ? takeBatch(
          { length, columns },
          rowsWhere(length, (row) => !misfits.has(row)),
        )
      : { length, columns },
    report: {
      start: base + start,
      next: base + records.next,
      lines: records.lines,
      flaws,
      quotes: records.quotes,
      utf8,
      findings,
    },
  };
}

export const parseCsv = defineStep('parse CSV', parseSplit);

export const reportOf = defineStep('infer types', ({ report }: ParsedSplit, _: null) => report);

/** A blank column was parsed before the table's types were known, and takes its type here. */
export const batchOf = defineStep(
  'rows',
  ({ batch }: ParsedSplit, types: readonly Reading['type'][]): Batch => ({
    length: batch.length,
    columns: types.map((type, i) =>
      batch.columns[i].type === type ? batch.columns[i] : constantColumn(type, null, batch.length),
    ),
  }),
);
