import { functions as F } from '../index.ts';
import type { DataFrame, DataType, JobOptions } from '../index.ts';

export type ColumnKind = 'number' | 'text' | 'boolean' | 'date' | 'vector' | 'other';

/** Counts are of the sample that was looked at. */
export interface ColumnFacts {
  readonly name: string;
  readonly kind: ColumnKind;
  readonly isWhole: boolean;
  readonly present: number;
  readonly distinct: number;
}

export interface TableFacts {
  readonly rows: number;
  readonly columns: readonly ColumnFacts[];
}

const SAMPLE_ROWS = 20_000;

type SimpleType = Exclude<DataType, `${string}${'(' | '<'}${string}` | `interval${string}`>;

const KINDS: Record<SimpleType, ColumnKind | 'whole'> = {
  void: 'other',
  boolean: 'boolean',
  byte: 'whole',
  short: 'whole',
  integer: 'whole',
  long: 'whole',
  float: 'number',
  double: 'number',
  string: 'text',
  binary: 'other',
  date: 'date',
  timestamp: 'date',
  vector: 'vector',
};

export function kindOf(type: DataType): ColumnKind {
  if (!Object.hasOwn(KINDS, type)) return type.startsWith('decimal') ? 'number' : 'other';
  const kind = KINDS[type as SimpleType];
  return kind === 'whole' ? 'number' : kind;
}

export function holdsWholeNumbers(type: DataType): boolean {
  return KINDS[type as SimpleType] === 'whole';
}

/** Rows from all over the table, enough to guess from. */
export function sampleOf(table: DataFrame, rows: number): DataFrame {
  return rows > SAMPLE_ROWS ? table.sample(SAMPLE_ROWS / rows, 1) : table.select('*');
}

export async function factsOf(table: DataFrame, options?: JobOptions): Promise<TableFacts> {
  const rows = await table.count(options);
  const measures = table.columns.flatMap((name, i) => [
    F.count(table.col(name)).alias(`present${i}`),
    F.countDistinct(table.col(name)).alias(`distinct${i}`),
  ]);
  const [found] = await sampleOf(table, rows).agg(measures).collect(options);
  const columns = table.schema.map(({ name, type }, i) => ({
    name,
    kind: kindOf(type),
    isWhole: holdsWholeNumbers(type),
    present: Number(found[`present${i}`]),
    distinct: Number(found[`distinct${i}`]),
  }));
  return { rows, columns };
}

/** `Customer_ID`, `customerID` and `CUSTOMER id` all give "customer id". */
export function wordsOf(name: string): string {
  const spaced = name.replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2').replace(/[^\p{L}\d]+/gu, ' ');
  return spaced.toLowerCase().trim();
}

/** As in Spark, names that differ only in case are the same. */
export function hasName(names: readonly string[], wanted: string): boolean {
  return names.some((name) => name.toLowerCase() === wanted.toLowerCase());
}

/** `cluster`, or `cluster_2` if that name is taken. */
export function freeName(taken: readonly string[], wanted: string): string {
  let name = wanted;
  for (let copy = 2; hasName(taken, name); copy++) name = `${wanted}_${copy}`;
  return name;
}

/** Names of our own for users' columns: all different, and safe to write without quotes. */
export function taggedNames(prefix: string, names: readonly string[]): string[] {
  const stems = names.map((name) => `${prefix} ${wordsOf(name)}`.replace(/[^a-z\d]+/g, '_'));
  return stems.map((stem, i) => (stems.indexOf(stem) < i ? `${stem}__${i}` : stem));
}

/** Groups of values that differ only in case or spacing, such as "Yes" and "yes ". */
export function lookAlikes(values: readonly string[]): string[][] {
  const groups = new Map<string, string[]>();
  for (const value of values) {
    const key = value.toLowerCase().replace(/\s+/g, ' ').trim();
    groups.set(key, [...(groups.get(key) ?? []), value]);
  }
  return [...groups.values()].filter(({ length }) => length > 1);
}
