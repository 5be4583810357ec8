// Fits new rows to what a folder or table holds already, or refuses them, before anything is written.
import { invalidArgument } from '../../../common/arguments.ts';
import { PercikError } from '../../../common/errors.ts';
import type { Job } from '../../runtime/program.ts';
import { widerType } from '../../expressions/coerce.ts';
import { sameName } from '../../expressions/scope.ts';
import { writtenDialect } from '../../formats/csv/written-parts.ts';
import { detect } from '../../formats/detect-format.ts';
import type { PartsEntry } from '../../formats/folder-entry.ts';
import { openFiles } from '../../formats/open.ts';
import { partitionValuesBelow } from '../../formats/partition-paths.ts';
import { partitionType } from '../../formats/partitioned.ts';
import { PER_WRITE_OPTIONS } from '../../formats/write-options.ts';
import type { FileHandle } from '../../runtime/file-handle.ts';
import { withoutCaseTwins } from '../stored-table.ts';
import type { StructField } from '../../types/data-type.ts';
import { assigner } from './assign.ts';

function named(fields: readonly StructField[], name: string): StructField | undefined {
  return fields.find((field) => sameName(name, field.name));
}

function listed(fields: readonly StructField[]): string {
  return `(${fields.map(({ name }) => name).join(', ')})`;
}

export function fieldsOf({ columns, partitionBy }: PartsEntry): StructField[] {
  return [...columns, ...partitionBy];
}

/** What can be told of files that no entry describes. Where they are silent, `added` decides. */
export async function inferEntry(
  job: Job,
  path: string,
  files: readonly FileHandle[],
  added: PartsEntry,
): Promise<PartsEntry> {
  const values = files.map((file) => partitionValuesBelow(path, file.path));
  const deepest = values.reduce((most, own) => (own.size > most.size ? own : most));
  const partitionBy = [...deepest.keys()].map((name) => {
    const texts = values.map((own) => own.get(name) ?? null);
    return { name, type: partitionType(texts, named(fieldsOf(added), name)?.type) };
  });
  const sample = files.find(({ size }) => size > 0);
  const [found] = sample ? await detect(job, sample, 'text') : [];
  const isPlain = (format: string): boolean => ['csv', 'text', 'libsvm'].includes(format);
  const isAlike = !found || (isPlain(found.format) && isPlain(added.format));
  const format = isAlike ? added.format : found.format;
  const schema =
    found?.format === 'parquet'
      ? (await openFiles.run(job, { sources: [path], format, options: {} })).schema
      : fieldsOf(added);
  const columns = withoutCaseTwins(schema).filter(({ name }) => !named(partitionBy, name));
  return { ...added, format, columns, partitionBy };
}

function checkLayout(path: string, stored: PartsEntry, added: PartsEntry): void {
  if (stored.format !== added.format) {
    throw invalidArgument(
      `${path} holds ${stored.format} files, so ${added.format} cannot be appended to it. Write the same format, or choose another path.`,
    );
  }
  const { partitionBy } = stored;
  const isAlike =
    added.partitionBy.length === partitionBy.length &&
    added.partitionBy.every(({ name }, i) => sameName(name, partitionBy[i].name));
  if (added.partitionBy.length > 0 && !isAlike) {
    const actual =
      partitionBy.length > 0 ? `partitioned by ${listed(partitionBy)}` : 'not partitioned';
    throw invalidArgument(
      `${path} is ${actual}, so rows partitioned by ${listed(added.partitionBy)} cannot be appended to it. Leave partitionBy out, or overwrite it.`,
    );
  }
  const inForce: Record<string, unknown> = { ...writtenDialect(stored) };
  for (const [name, value] of Object.entries(added.options)) {
    if (PER_WRITE_OPTIONS.includes(name) || value === inForce[name]) continue;
    throw invalidArgument(
      `${path} was written with ${name} ${JSON.stringify(inForce[name]) ?? 'left out'}, so parts with ${name} ${JSON.stringify(value)} would not read back with it. Leave that option out, or choose another path.`,
    );
  }
}

/** CSV without a header, and text, hold no names: there, columns of other names go by position. */
function renamedToFit(stored: PartsEntry, given: readonly StructField[]): readonly StructField[] {
  const isNameless =
    stored.format === 'text' || (stored.format === 'csv' && !stored.options.header);
  const own = given.filter(({ name }) => !named(stored.partitionBy, name));
  const goesByPosition =
    isNameless &&
    own.length === stored.columns.length &&
    own.some(({ name }) => !named(stored.columns, name));
  if (!goesByPosition) return given;
  return given.map((field) =>
    own.includes(field) ? { ...field, name: stored.columns[own.indexOf(field)].name } : field,
  );
}

/**
 * The entry after an append, and for each of its fields the position of the given column, or -1.
 * A table keeps its columns and types. A plain folder's types may widen, and in Parquet and JSON
 * its columns may come and go.
 */
export function appended(
  path: string,
  stored: PartsEntry,
  added: PartsEntry,
  schema: readonly StructField[],
): { entry: PartsEntry; sources: number[] } {
  checkLayout(path, stored, added);
  const given = renamedToFit(stored, schema);
  const isTable = stored.kind === 'table';
  const mayEvolve = !isTable && ['parquet', 'json'].includes(stored.format);
  const required = mayEvolve ? stored.partitionBy : fieldsOf(stored);
  const missing = required.find(({ name }) => !named(given, name));
  const extra = given.filter(({ name }) => !named(fieldsOf(stored), name));
  if (missing || (extra.length > 0 && !mayEvolve)) {
    const fault = missing ? `lack "${missing.name}"` : `also have "${extra[0].name}"`;
    throw new PercikError(
      'TYPE_MISMATCH',
      `${path} has the columns ${listed(fieldsOf(stored))}, but the rows to append ${fault}. Select the same columns, or overwrite it.`,
    );
  }
  const fitted = ({ name, type }: StructField): StructField => {
    const from = named(given, name)?.type ?? type;
    const to = isTable ? type : (widerType(type, from) ?? type);
    if (assigner(from, to, name)) return { name, type: to };
    throw new PercikError(
      'TYPE_MISMATCH',
      `The column "${name}" is ${type} in ${path}, so ${from} values cannot be appended to it. Cast them first.`,
    );
  };
  const entry = {
    ...stored,
    columns: [
      ...stored.columns,
      ...extra.map((field) => named(fieldsOf(added), field.name) ?? field),
    ].map(fitted),
    partitionBy: stored.partitionBy.map(fitted),
  };
  const sources = fieldsOf(entry).map(({ name }) =>
    given.findIndex((field) => sameName(name, field.name)),
  );
  return { entry, sources };
}
