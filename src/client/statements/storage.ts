// The format and options of a table's files.
import { checkOptions, invalidArgument } from '../../common/arguments.ts';
import { unsupported } from '../../common/errors.ts';
import { sameName } from '../../engine/expressions/scope.ts';
import { encoders } from '../../engine/formats/encoder.ts';
import type { WriteOptions } from '../../engine/formats/encoder.ts';
import { formats } from '../../engine/formats/source.ts';
import type { ReadOptions } from '../../engine/formats/source.ts';
import type { Storage } from '../../engine/sql/statements/ast.ts';
import { checkedValues } from '../../engine/formats/write-options.ts';
import { containsType, isNested } from '../../engine/types/data-type.ts';
import type { StructField } from '../../engine/types/data-type.ts';
import { normalizePath } from '../../storage/paths.ts';

export const WRITTEN_FORMATS = ['parquet', 'csv', 'json', 'text'];
const READ_FORMATS = [...WRITTEN_FORMATS, 'excel', 'arrow', 'libsvm', 'arff'];

/** Hive's name for the lines above the rows of a text file. */
export const HEADER_LINES = 'skip.header.line.count';

const COUNTS = ['skipRows', 'headerRows', 'skipFooter', 'numFeatures'];
const SYNONYMS = new Map([
  ['delimiter', 'sep'],
  ['charset', 'encoding'],
]);

export interface CheckedStorage {
  readonly format: string;
  readonly reading: ReadOptions;
  readonly location?: string;
}

/** In SQL an option's name may be in any case, and every value is text. */
export function checkStorage(
  storage: Storage,
  properties: Readonly<Record<string, string>> = {},
): CheckedStorage {
  const { format = 'parquet' } = storage;
  if (!READ_FORMATS.includes(format))
    throw unsupported(`tables in the format ${format}`, 'Use parquet, csv or json.');
  const known = formats.get(format).options;
  const named = Object.entries(storage.options).map(([key, value]) => {
    const name =
      SYNONYMS.get(key.toLowerCase()) ??
      ['path', ...known].find((each) => sameName(each, key)) ??
      key;
    return [name, COUNTS.includes(name) ? Number(value) : value] as const;
  });
  const { path, ...reading } = Object.fromEntries(named);
  checkOptions(`A table in ${format}`, reading, known);
  if (path !== undefined && storage.location !== undefined)
    throw invalidArgument('A table cannot have both a LOCATION and the option path. Give one.');
  if (format === 'csv' && HEADER_LINES in properties)
    reading.skipRows = Number(properties[HEADER_LINES]);
  const location = storage.location ?? (path as string | undefined);
  return {
    format,
    reading,
    location: location === undefined ? undefined : normalizePath(location),
  };
}

/** The writer's options that make files which these options read. */
export function writingFor(format: string, reading: ReadOptions): WriteOptions {
  if (!WRITTEN_FORMATS.includes(format)) return {};
  const known = encoders.get(format).options;
  const shared = Object.entries(reading).filter(
    ([name, value]) => known.includes(name) && value != null,
  );
  return checkedValues(Object.fromEntries(shared));
}

/** Refuses columns that would not read back as they were written. */
export function checkColumnsFit(format: string, columns: readonly StructField[]): void {
  if (columns.length === 0)
    throw invalidArgument('A table needs a column besides those of PARTITIONED BY. Add one.');
  if (format === 'text' && (columns.length > 1 || columns[0].type !== 'string'))
    throw invalidArgument('A table in text has one STRING column. For more, use csv.');
  const unfit = columns.find(({ type }) =>
    format === 'csv'
      ? isNested(type)
      : format === 'json' &&
        containsType(type, (inner) => inner === 'vector' || inner === 'binary'),
  );
  if (unfit)
    throw invalidArgument(
      `A table in ${format} cannot hold the ${unfit.type} column "${unfit.name}". Use parquet.`,
    );
}
