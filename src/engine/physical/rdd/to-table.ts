import { PercikError } from '../../../common/errors.ts';
import { columnOf } from '../../columns/build.ts';
import type { Batch } from '../../columns/column.ts';
import { Dataset } from '../../runtime/dataset.ts';
import type { Job } from '../../runtime/program.ts';
import { defineStep } from '../../runtime/step.ts';
import type { FromRdd } from '../../logical/plan.ts';
import type { StructField } from '../../types/data-type.ts';
import { describeJs, entryOf, fromJs, isRecord } from '../../types/values/from-js.ts';
import { executeRdd } from './execute.ts';
import type { ExecuteTable } from './execute.ts';
import type { Items } from '../../logical/rdd-plan.ts';

export const toBatch = defineStep(
  'RDD toDF',
  ({ items }: Items, fields: readonly StructField[]): Batch => {
    const rows = items.map((item) => (Array.isArray(item) || isRecord(item) ? item : [item]));
    const uneven = rows.find((row) => Array.isArray(row) && row.length !== fields.length);
    if (uneven)
      throw new PercikError(
        'TYPE_MISMATCH',
        `The row ${describeJs(uneven)} does not have ${fields.length} values. Give one for each column.`,
      );
    const columns = fields.map(({ name, type }, i) => {
      const convert = fromJs(type, `The column "${name}"`);
      return columnOf(
        type,
        rows.map((row) => convert(Array.isArray(row) ? row[i] : entryOf(row, name))),
      );
    });
    return { length: rows.length, columns };
  },
);

export const itemAsBatch = defineStep(
  'RDD to batches',
  ({ items }: Items, _: null) => items[0] as Batch,
);

export async function executeFromRdd(
  job: Job,
  { rdd, output, isPython }: FromRdd,
  executeTable: ExecuteTable,
): Promise<Dataset<Batch>> {
  const items = await executeRdd(job, rdd, executeTable);
  if (isPython && items.partitions > 0) return items.map(itemAsBatch, null, []);
  // A table has at least one partition, which shows its types.
  return (items.partitions > 0 ? items : Dataset.of<Items>([{ items: [] }])).map(toBatch, output);
}

/** The kinds of value in an item, as text. Items that agree in it ask for the same column types. */
function shapeOf(value: unknown): string {
  if (value == null) return '';
  if (typeof value === 'number')
    return Number.isSafeInteger(value) && !Object.is(value, -0) ? 'whole' : 'number';
  if (Array.isArray(value)) return `[${[...new Set(value.map(shapeOf))].sort().join()}]`;
  if (value instanceof Map) return `${shapeOf([...value.keys()])}->${shapeOf([...value.values()])}`;
  if (isRecord(value))
    return `{${Object.entries(value)
      .map(([name, item]) => `${name}:${shapeOf(item)}`)
      .join()}}`;
  return typeof value === 'object' ? value.constructor.name : typeof value;
}

/** Enough of a partition's items to show every kind of value that each column holds. */
export const witnesses = defineStep('RDD infer types', ({ items }: Items, _: null): unknown[] => {
  const seen = new Set<string>();
  return items.filter((item) => {
    const cells = Array.isArray(item) || isRecord(item) ? Object.entries(item) : [['', item]];
    const before = seen.size;
    for (const [name, cell] of cells) seen.add(`${String(name)}:${shapeOf(cell)}`);
    return seen.size > before;
  });
});
