import { constantColumn } from '../columns/build.ts';
import type { Batch } from '../columns/column.ts';
import { isValid } from '../columns/validity.ts';
import { Dataset } from '../runtime/dataset.ts';
import type { Job } from '../runtime/program.ts';
import { defineStep } from '../runtime/step.ts';
import type { Expr } from '../expressions/expr.ts';
import { sameName } from '../expressions/scope.ts';
import { pickColumns } from '../runtime/batch-steps.ts';
import type { Scan } from '../logical/plan.ts';
import { isNested } from '../types/data-type.ts';
import type { DataType, StructField } from '../types/data-type.ts';
import { caster } from '../types/values/cast.ts';
import { formatValue } from '../types/values/format.ts';
import { mayMatch } from './may-match.ts';
import { partitionValuesBelow } from './partition-paths.ts';
import type { FolderColumns } from '../logical/source.ts';
import { formats } from './source.ts';
import type { Opened } from './source.ts';
import type { Source } from '../logical/source.ts';

const TYPES: readonly DataType[] = ['integer', 'long', 'double', 'date', 'timestamp'];

/** A type fits only if it gives the same text back, so that "007" stays text. */
export function partitionType(texts: readonly (string | null)[], likeliest?: DataType): DataType {
  const fits = (type: DataType): boolean =>
    texts.every((text) => {
      const value = caster('string', type, true)(text);
      return text === null || (value !== null && formatValue(value, type, 'cast') === text);
    });
  const isUsable = likeliest && likeliest !== 'void' && !isNested(likeliest);
  return [...(isUsable ? [likeliest] : []), ...TYPES].find(fits) ?? 'string';
}

/** The types of columns that are not among `declared` are told from their values. */
export function withFolderColumns(
  opened: Opened,
  asked: string,
  declared: readonly StructField[] = [],
): Opened {
  const { source, schema } = opened;
  const byPartition = source.paths.map((path) => partitionValuesBelow(asked, path));
  const names = new Set(byPartition.flatMap((values) => [...values.keys()]));
  if (names.size === 0) return opened;
  const columns = [...names].map((name) => {
    const texts = byPartition.map((values) => values.get(name) ?? null);
    const column = schema.findIndex((field) => sameName(name, field.name));
    const known = schema[column] ?? declared.find((field) => field.name === name);
    const type = known?.type ?? partitionType(texts);
    const cast = isNested(type) ? () => null : caster('string', type, true);
    return { name, type, column, values: texts.map((text) => cast(text)) };
  });
  const added = columns.filter(({ column }) => column < 0);
  const folders: FolderColumns = {
    first: schema.length,
    types: added.map(({ type }) => type),
    values: byPartition.map((_, partition) => added.map(({ values }) => values[partition])),
    shared: columns.filter(({ column }) => column >= 0),
  };
  const withFolders: Source = { ...source, folders };
  return {
    ...opened,
    source: withFolders,
    schema: [...schema, ...added.map(({ name, type }) => ({ name, type }))],
  };
}

/** `shared` has positions in the batch. A file lacks a column if that is null throughout. */
export const fillFromFolders = defineStep(
  'fill from folders',
  ({ columns, length }: Batch, shared: FolderColumns['shared'], { partition }): Batch => ({
    length,
    columns: columns.map((own, position) => {
      const values = shared.find(({ column }) => column === position)?.values;
      if (!values) return own;
      for (let row = 0; row < length; row++) if (isValid(own.validity, row)) return own;
      return constantColumn(own.type, values[partition], length);
    }),
  }),
);

export const addFolderColumns = defineStep(
  'folder columns',
  ({ columns, length }: Batch, { types, values }: FolderColumns, { partition }): Batch => ({
    length,
    columns: [
      ...columns,
      ...types.map((type, i) => constantColumn(type, values[partition][i], length)),
    ],
  }),
);

export const noRows = defineStep('skip', (_: null, types: readonly DataType[]): Batch => ({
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
    const shared = folders.shared.map(({ column, values }) => ({
      column: own.indexOf(column),
      values,
    }));
    if (shared.length > 0) rows = rows.map(fillFromFolders, shared);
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
