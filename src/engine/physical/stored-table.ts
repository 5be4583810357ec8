import { defineProgram } from '../runtime/program.ts';
import { castTo, widerType } from '../expressions/coerce.ts';
import { literal, newField, refTo } from '../expressions/expr.ts';
import type { Expr } from '../expressions/expr.ts';
import { sameName } from '../expressions/scope.ts';
import { readEntry } from '../formats/folder-entry.ts';
import { scanOf } from '../formats/open.ts';
import type { Opened } from '../formats/source.ts';
import { openSources } from '../formats/written.ts';
import type { Plan, Scan } from '../logical/plan.ts';
import type { StructField } from '../types/data-type.ts';
import { project } from '../logical/verbs/project.ts';
import { OPEN_TABLE_FILES, stateOf } from './current-tables.ts';
import type { TableSource } from './current-tables.ts';
import { tablePath } from '../formats/warehouse.ts';

export const openTableFiles = defineProgram(
  OPEN_TABLE_FILES,
  async (job, name: string): Promise<Opened> => {
    const files = await stateOf(job, name);
    const request = { sources: [tablePath(name)], format: 'parquet', options: {} };
    const opened = await openSources.run(job, request);
    const source: TableSource = { ...opened.source, table: { name, files } };
    return { ...opened, source };
  },
);

/** One column for each name. Unchecked appends could leave both `Amount` and `amount` in a folder. */
export function withoutCaseTwins(schema: readonly StructField[]): StructField[] {
  const columns: StructField[] = [];
  for (const { name, type } of schema) {
    const twin = columns.findIndex((column) => sameName(name, column.name));
    if (twin < 0) columns.push({ name, type });
    else
      columns[twin] = { ...columns[twin], type: widerType(columns[twin].type, type) ?? 'string' };
  }
  return columns;
}

/** The files' rows under the table's own columns. */
function conformed(scan: Scan, schema: readonly StructField[]): Plan {
  const { output } = scan;
  const fits = ({ name, type }: StructField, i: number): boolean =>
    name === schema[i].name && type === schema[i].type;
  if (output.length === schema.length && output.every(fits)) return scan;
  const columns = schema.map(({ name, type }) => {
    const args = output
      .filter((field) => sameName(name, field.name))
      .map((field) => castTo(refTo(field), type));
    const expr: Expr =
      args.length > 1
        ? { kind: 'call', name: 'coalesce', args, type, nullable: true }
        : (args[0] ?? literal(null, type));
    return { expr, field: newField(name, { type, nullable: true }) };
  });
  return project(scan, columns);
}

export const openTable = defineProgram('open table', async (job, name: string): Promise<Plan> => {
  const { entry } = await readEntry(job, tablePath(name));
  const opened = await openTableFiles.run(job, name);
  const schema =
    entry?.version === 2
      ? [...entry.columns, ...entry.partitionBy]
      : withoutCaseTwins(opened.schema);
  return conformed(scanOf(opened), schema);
});
