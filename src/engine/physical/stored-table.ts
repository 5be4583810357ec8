import { defineProgram } from '../runtime/program.ts';
import type { Job } from '../runtime/program.ts';
import { castTo, widerType } from '../expressions/coerce.ts';
import { literal, newField, refTo } from '../expressions/expr.ts';
import type { Expr } from '../expressions/expr.ts';
import { sameName } from '../expressions/scope.ts';
import { writtenDialect } from '../formats/csv/written-parts.ts';
import { describesParts, readEntry } from '../formats/folder-entry.ts';
import type { PartsEntry } from '../formats/folder-entry.ts';
import { scanOf } from '../formats/open.ts';
import { withFolderColumns } from '../formats/partitioned.ts';
import { formats } from '../formats/source.ts';
import type { Opened, ReadOptions } from '../formats/source.ts';
import { sparkJsonFormat } from '../formats/spark/json.ts';
import { openAsSpark } from '../formats/spark/open.ts';
import type { FileHandle } from '../runtime/file-handle.ts';
import { filledParts, noFiles, openSources } from '../formats/written.ts';
import type { Plan, Scan } from '../logical/plan.ts';
import type { StructField } from '../types/data-type.ts';
import { project } from '../logical/verbs/project.ts';
import { filesAt, OPEN_TABLE_FILES, stateOf } from './current-tables.ts';
import type { TableSource } from './current-tables.ts';
import { tablePath } from '../formats/warehouse.ts';
import type { TableId } from '../formats/warehouse.ts';

/** How a table's own parts are read. Nothing is left to detect, whatever the settings. */
function ownReading(entry: PartsEntry): ReadOptions {
  const { format, columns, options } = entry;
  if (format === 'csv') return { ...writtenDialect(entry), schema: columns };
  if (format === 'text') return { encoding: 'utf-8', lineSep: options.lineSep };
  const { dateFormat, timestampFormat } = options;
  return format === 'json' ? { dateFormat, timestampFormat, schema: columns } : {};
}

/** Parquet gives null for a column that a file lacks. So one that was added is read, before any file has it. */
function withEveryColumn(opened: Opened, { format, columns }: PartsEntry): Opened {
  if (format !== 'parquet') return opened;
  const added = columns.filter(({ name }) => !opened.schema.some((field) => field.name === name));
  const schema = [...opened.schema, ...added];
  const source = { ...opened.source, schema };
  return { ...opened, source, schema };
}

async function openOwnParts(
  job: Job,
  entry: PartsEntry,
  files: readonly FileHandle[],
  path: string,
): Promise<Opened> {
  job.expect(1, `Reading ${path}`);
  // Spark's reader of JSON is the one that takes patterns for dates.
  const reader = entry.format === 'json' ? sparkJsonFormat : formats.get(entry.format);
  const opened = await reader.open(job, files, ownReading(entry), path);
  return withFolderColumns(withEveryColumn(opened, entry), path, entry.partitionBy);
}

function openExternal(job: Job, entry: PartsEntry, path: string): Promise<Opened> {
  const { format, columns, partitionBy, definition } = entry;
  const request = { sources: [path], format, options: definition?.reading ?? {} };
  if (!definition?.readsAsSpark) return openSources.run(job, request);
  const schema = [...columns, ...partitionBy];
  return openAsSpark.run(job, { ...request, options: { ...request.options, schema } });
}

async function openParts(job: Job, entry: PartsEntry, path: string): Promise<Opened> {
  const { format, columns, partitionBy, definition } = entry;
  const isExternal = definition?.location !== undefined;
  const all = await filesAt(job, path);
  const files = isExternal ? all.filter(({ size }) => size > 0) : await filledParts(job, all);
  const mayLieDeeper =
    isExternal && 'recursiveFileLookup' in definition.reading && (await job.exists(path));
  if (files.length === 0 && !mayLieDeeper)
    return noFiles.open(job, [], { schema: [...columns, ...partitionBy] }, path);
  const opened = await (isExternal
    ? openExternal(job, entry, path)
    : openOwnParts(job, entry, files, path));
  // Lines of text have no name of their own.
  return format === 'text' ? { ...opened, schema: opened.schema.with(0, columns[0]) } : opened;
}

export const openTableFiles = defineProgram(
  OPEN_TABLE_FILES,
  async (job, id: TableId): Promise<Opened> => {
    const { entry } = await readEntry(job, tablePath(id));
    const location = describesParts(entry) ? entry.definition?.location : undefined;
    const table = await stateOf(job, id, location);
    const path = location ?? tablePath(id);
    const opened =
      describesParts(entry) && entry.version === 3
        ? await openParts(job, entry, path)
        : await openSources.run(job, { sources: [path], format: 'parquet', options: {} });
    const source: TableSource = { ...opened.source, table };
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

export const openTable = defineProgram('open table', async (job, id: TableId): Promise<Plan> => {
  const { entry } = await readEntry(job, tablePath(id));
  const opened = await openTableFiles.run(job, id);
  const schema = describesParts(entry)
    ? [...entry.columns, ...entry.partitionBy]
    : withoutCaseTwins(opened.schema);
  return conformed(scanOf(opened), schema);
});
