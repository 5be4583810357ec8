import { PercikError } from '../../common/errors.ts';
import { suggest } from '../../common/suggest.ts';
import { sameName } from '../../engine/expressions/scope.ts';
import type { PartsEntry } from '../../engine/formats/folder-entry.ts';
import { partitionFolder } from '../../engine/formats/partition-paths.ts';
import { tablePath } from '../../engine/formats/warehouse.ts';
import { invalidQuery } from '../../engine/sql/plan-query.ts';
import type { PartitionSpec } from '../../engine/sql/statements/ast.ts';
import type { StructField } from '../../engine/types/data-type.ts';
import { caster } from '../../engine/types/values/cast.ts';
import { formatValue } from '../../engine/types/values/format.ts';
import type { Value } from '../../engine/types/values/value.ts';
import { isWithin } from '../../storage/paths.ts';
import type { Context } from './context.ts';
import { checkDistinct } from './stored.ts';
import type { StoredTable } from './stored.ts';

export function columnNamed<Column extends { readonly name: string }>(
  columns: readonly Column[],
  name: string,
  what = 'column',
): Column {
  const column = columns.find((each) => sameName(name, each.name));
  if (column) return column;
  const names = columns.map((each) => each.name);
  throw new PercikError(
    'UNKNOWN_COLUMN',
    `The table has no ${what} "${name}". ${suggest(name, names)}`,
  );
}

/** The columns to which PARTITION gives a value, with those values. */
function givenValues({ partitionBy }: PartsEntry, spec: PartitionSpec): Map<StructField, Value> {
  checkDistinct(spec.map(({ name }) => name));
  const values = new Map<StructField, Value>();
  for (const { name, value: text } of spec) {
    const column = columnNamed(partitionBy, name, 'partition column');
    if (text === undefined) continue;
    const value = caster('string', column.type, true)(text);
    if (value === null && text !== null)
      throw new PercikError(
        'INVALID_CAST',
        `The partition column "${name}" is ${column.type}, and "${text}" is not. Correct the value.`,
      );
    values.set(column, value);
  }
  return values;
}

/** The values of the outermost partition columns, as far as PARTITION gives them. */
export function partitionValues(table: PartsEntry, spec: PartitionSpec): Value[] {
  const given = givenValues(table, spec);
  return table.partitionBy.slice(0, given.size).map((column) => {
    if (given.has(column)) return given.get(column) ?? null;
    throw invalidQuery(
      `PARTITION gives no value to "${column.name}", but does to a column after it. Give one to both.`,
    );
  });
}

/** The partitions that have files and agree with `spec`, as in `year=2024/month=1`. */
export async function partitionsOf(
  { spark }: Context,
  { id, table }: StoredTable,
  spec: PartitionSpec,
): Promise<string[]> {
  const depth = table.partitionBy.length;
  if (depth === 0)
    throw invalidQuery(
      `The table "${id.table}" has no partitions. Make one that is PARTITIONED BY a column.`,
    );
  const root = table.definition?.location ?? tablePath(id);
  const wanted = [...givenValues(table, spec)].map(([{ name, type }, value]) =>
    partitionFolder(name, value === null ? null : formatValue(value, type, 'cast')),
  );
  const files = (await spark.fs.entries()).filter(
    ({ path, isDirectory }) => !isDirectory && isWithin(path, root),
  );
  const folders = files
    .map(({ path }) =>
      path
        .slice(root.length + 1)
        .split('/')
        .slice(0, -1),
    )
    .filter((names) => names.length === depth && wanted.every((name) => names.includes(name)));
  return [...new Set(folders.map((names) => names.join('/')))].sort();
}
