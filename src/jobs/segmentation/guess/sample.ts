import type { DataFrame, JobOptions } from '../../../index.ts';
import { kindOf } from '../../columns.ts';
import type { ColumnKind } from '../../columns.ts';

/** A date is its number of days since 1970. */
export type Value = string | number | null;

/** A column's values in the sampled rows, in the same order for every column. */
export interface Sampled {
  readonly name: string;
  readonly kind: ColumnKind;
  readonly values: readonly Value[];
  readonly present: number;
  readonly distinct: number;
}

/** A column for a part, and why that may be wrong. */
export interface Guess {
  readonly column?: Sampled;
  readonly doubt?: string;
}

const MOST_ROWS = 10_000;
const MOST_CELLS = 200_000;
const DAY_MILLIS = 86_400_000;

function valueOf(cell: unknown, kind: ColumnKind): Value {
  if (cell === null) return null;
  if (kind === 'text') return String(cell);
  const number = kind === 'date' ? Math.floor(Number(cell) / DAY_MILLIS) : Number(cell);
  return Number.isFinite(number) ? number : null;
}

/** The columns of text, numbers and dates, from rows all over the table. */
export async function sampledColumns(
  table: DataFrame,
  rows: number,
  options?: JobOptions,
): Promise<Sampled[]> {
  const fields = table.schema
    .map(({ name, type }) => ({ name, kind: kindOf(type) }))
    .filter(({ kind }) => kind === 'text' || kind === 'number' || kind === 'date');
  if (fields.length === 0) return [];
  const share = Math.min(MOST_ROWS, MOST_CELLS / fields.length) / rows;
  const chosen = table.select(fields.map(({ name }, i) => table.col(name).alias(`c${i}`)));
  const sample = await (share < 1 ? chosen.sample(share, 1) : chosen).collect(options);
  return fields.map(({ name, kind }, i) => {
    const values = sample.map((row) => valueOf(row[`c${i}`], kind));
    const present = values.filter((value) => value !== null);
    return { name, kind, values, present: present.length, distinct: new Set(present).size };
  });
}

export function numbersIn({ values }: Sampled): number[] {
  return values.filter((value) => typeof value === 'number');
}

export function filledShare({ present, values }: Sampled): number {
  return present / values.length;
}

/**
 * Of the keys that are in several rows, the share that have one value of `other` in all of them.
 * It is `undefined` if no key repeats.
 */
export function fixedShare(key: Sampled, other: Sampled): number | undefined {
  const first = new Map<Value, Value>();
  const repeated = new Set<Value>();
  const varying = new Set<Value>();
  key.values.forEach((value, row) => {
    const beside = other.values[row];
    if (value === null || beside === null) return;
    if (first.has(value)) repeated.add(value);
    else first.set(value, beside);
    if (first.get(value) !== beside) varying.add(value);
  });
  return repeated.size > 0 ? 1 - varying.size / repeated.size : undefined;
}

/** The best first, and of equals the leftmost. */
export function ranked(
  columns: readonly Sampled[],
  scoreOf: (column: Sampled) => number,
): { column: Sampled; score: number }[] {
  return columns
    .map((column) => ({ column, score: scoreOf(column) }))
    .sort((a, b) => b.score - a.score);
}
