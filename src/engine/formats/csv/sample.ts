import { decodeText } from '../../types/values/utf8.ts';
import { cellParser } from '../cells/convert.ts';
import { inferringLadder } from '../cells/readings.ts';
import { LIMITS } from '../limits.ts';
import type { Dialect } from './dialect.ts';
import { tokenize } from './tokenize.ts';
import { FIELDS, FILLED, LINE, SHAPE_SIZE, START } from './records.ts';

/** The first bytes of a file, from which its dialect and layout are told. */
export interface Head {
  readonly bytes: Uint8Array;
  readonly start: number;
  readonly isWhole: boolean;
}

export interface SampleRecord {
  readonly cells: readonly string[];
  /** The number of cells up to the last that is not empty. */
  readonly filled: number;
  readonly start: number;
  readonly line: number;
}

export interface Sample {
  readonly records: readonly SampleRecord[];
  /** Where the record after the last starts. */
  readonly next: Pick<SampleRecord, 'start' | 'line'>;
  readonly repairs: number;
}

const SAMPLE_RECORDS = 200;

export function sampleOf({ bytes, start, isWhole }: Head, dialect: Dialect): Sample {
  const extent = { start, last: bytes.length, mostRecords: SAMPLE_RECORDS };
  const { shapes, length } = tokenize(bytes.slice(), dialect, { ...extent, width: 1 });
  const shape = (record: number, part: number): number => shapes[record * SHAPE_SIZE + part];
  const widths = Array.from({ length }, (_, record) =>
    Math.min(shape(record, FIELDS), LIMITS.columns + 1),
  );
  const width = Math.max(1, ...widths);
  const text = bytes.slice();
  const { bounds, next, lines, repairedLines } = tokenize(text, dialect, { ...extent, width });
  const records = widths.map((fields, record) => ({
    cells: Array.from({ length: fields }, (_, field) => {
      const at = 2 * (record * width + field);
      return decodeText(text, bounds[at], bounds[at + 1]);
    }),
    filled: shape(record, FILLED),
    start: shape(record, START),
    line: shape(record, LINE),
  }));
  const cutShort = !isWhole && next >= bytes.length ? records.pop() : undefined;
  return { records, next: cutShort ?? { start: next, line: lines }, repairs: repairedLines.length };
}

const VALUE_PARSERS = inferringLadder({ marks: ['.', ','], orders: ['month first', 'day first'] })
  .filter(
    ({ type, kind }) => ['double', 'timestamp', 'boolean'].includes(type) || kind === 'digits',
  )
  .map((reading) => cellParser(reading, true));

/** Whether a cell is a number, date or boolean; or missing; or any other text. */
export function kindOfCell(cell = ''): 'value' | 'missing' | 'text' {
  if (/^-?\d+(?:\.\d+)?$/.test(cell) && !/^-?0\d+\./.test(cell)) return 'value';
  for (const parse of VALUE_PARSERS) {
    const value = parse(cell);
    if (value !== undefined) return value === null ? 'missing' : 'value';
  }
  return 'text';
}

/** The commonest number, and of equally common ones the largest. */
export function commonest(numbers: readonly number[]): number {
  const counts = new Map<number, number>();
  for (const number of numbers) counts.set(number, (counts.get(number) ?? 0) + 1);
  return [...counts].sort(([a, m], [b, n]) => n - m || b - a)[0]?.[0] ?? 0;
}
