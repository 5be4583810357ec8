import { constantColumn } from '../columns/build.ts';
import type { Batch } from '../columns/column.ts';
import { Dataset } from '../execution/dataset.ts';
import type { Job } from '../execution/program.ts';
import { defineStep } from '../execution/step.ts';
import type { Expr } from '../expressions/expr.ts';
import { sameName } from '../expressions/scope.ts';
import { pickColumns } from '../physical/row-steps.ts';
import type { Scan } from '../plans/plan.ts';
import type { DataType } from '../types.ts';
import { caster } from '../values/cast.ts';
import { formatValue } from '../values/format.ts';
import type { Value } from '../values/value.ts';
import { mayMatch } from './may-match.ts';
import { partitionValues } from './partition-paths.ts';
import { formats } from './source.ts';
import type { Opened, Source } from './source.ts';

/** Columns that the names of folders give, after those of the files. */
export interface FolderColumns {
  readonly first: number;
  readonly types: readonly DataType[];
  /** By partition, and then by column. */
  readonly values: readonly (readonly Value[])[];
}

const TYPES: readonly DataType[] = ['integer', 'long', 'double', 'date', 'timestamp'];

/** A type fits only if it gives the same text back, so that "007" stays text. */
function typeOf(texts: readonly (string | null)[]): DataType {
  const fits = (type: DataType): boolean =>
    texts.every(
      (text) =>
        text === null || formatValue(caster('string', type, true)(text), type, 'cast') === text,
    );
  return TYPES.find(fits) ?? 'string';
}

/** Folders that are part of the path asked for give no column, as in Spark. */
export function withFolderColumns(opened: Opened, asked: string): Opened {
  const { source, schema } = opened;
  const byPartition = source.paths.map(partitionValues);
  const given = partitionValues(`${asked}/`);
  const names = [...new Set(byPartition.flatMap((values) => [...values.keys()]))].filter(
    (name) => !given.has(name) && !schema.some((field) => sameName(name, field.name)),
  );
  if (names.length === 0) return opened;
  const texts = byPartition.map((values) => names.map((name) => values.get(name) ?? null));
  const types = names.map((_, i) => typeOf(texts.map((row) => row[i])));
  const values = texts.map((row) => row.map((text, i) => caster('string', types[i], true)(text)));
  const withFolders: Source = { ...source, folders: { first: schema.length, types, values } };
  return {
    ...opened,
    source: withFolders,
    schema: [...schema, ...names.map((name, i) => ({ name, type: types[i] }))],
  };
}

const addFolderColumns = defineStep(
  'folder columns',
  ({ columns, length }: Batch, { types, values }: FolderColumns, { partition }): Batch => ({
    length,
    columns: [
      ...columns,
      ...types.map((type, i) => constantColumn(type, values[partition][i], length)),
    ],
  }),
);

const noRows = defineStep('skip', (_: null, types: readonly DataType[]): Batch => ({
  length: 0,
  columns: types.map((type) => constantColumn(type, null, 0)),
}));

/**
 * Reads a scan's partitions. One that `condition` is sure to empty is not read, but keeps its
 * place, since random draws follow from a partition's number.
 */
export function executeScan(job: Job, scan: Scan, condition?: Expr): Dataset<Batch> {
  const { source, columns, output } = scan;
  const { folders } = source;
  const format = formats.get(source.format);
  const own = columns.filter((column) => column < (folders?.first ?? Infinity));
  let rows = format.scan(job, source, own);
  if (folders) {
    const positions = columns.map((column) =>
      own.includes(column) ? own.indexOf(column) : own.length + column - folders.first,
    );
    rows = rows.map(addFolderColumns, folders).map(pickColumns, positions);
  }
  if (!condition) return rows;
  const [empty] = Dataset.of([null])
    .map(
      noRows,
      output.map(({ type }) => type),
    )
    .parts();
  const mayHold = (partition: number): boolean =>
    mayMatch(condition, (id) => {
      const column = columns[output.findIndex((field) => field.id === id)];
      if (!folders || column < folders.first) return format.bounds?.(source, partition, column);
      const value = folders.values[partition][column - folders.first];
      return [value, value];
    });
  return Dataset.pick(rows.parts().map((part) => (mayHold(part.partition) ? part : empty)));
}
