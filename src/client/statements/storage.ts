// The format and options of a table's files.
import { checkOptions, invalidArgument } from '../../common/arguments.ts';
import { encoders } from '../../engine/formats/encoder.ts';
import type { WriteOptions } from '../../engine/formats/encoder.ts';
import { formats } from '../../engine/formats/source.ts';
import type { ReadOptions } from '../../engine/formats/source.ts';
import { formatNamed, withKnownNames } from '../../engine/formats/names.ts';
import { SPARK_OPTIONS } from '../../engine/formats/spark/options.ts';
import type { Settings } from '../../engine/runtime/settings.ts';
import type { Properties, Storage } from '../../engine/sql/statements/ast.ts';
import { checkedValues, SPARK_CSV_DEFAULTS } from '../../engine/formats/write-options.ts';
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
  readonly writing: WriteOptions;
  readonly location?: string;
  /** Whether the files at `location` are read as Spark reads them, with nothing detected. */
  readonly readsAsSpark: boolean;
}

function picked(options: ReadOptions, names: readonly string[]): ReadOptions {
  return Object.fromEntries(
    Object.entries(options).filter(([name, value]) => names.includes(name) && value != null),
  );
}

function writerOptions(format: string): readonly string[] {
  return WRITTEN_FORMATS.includes(format) ? encoders.get(format).options : [];
}

/** The writer's options among these. */
export function writingFor(format: string, options: ReadOptions): WriteOptions {
  return checkedValues(picked(options, writerOptions(format)));
}

/** In SQL an option's name may be in any case, and every value is text. */
export function checkStorage(
  storage: Storage,
  { detect }: Settings,
  properties: Properties = {},
): CheckedStorage {
  const format = formatNamed(storage.format ?? 'parquet', READ_FORMATS);
  const ofSpark = SPARK_OPTIONS[format] ?? [];
  const ofPercik = formats.get(format).options;
  const spelled = withKnownNames(storage.options, [
    'path',
    ...ofSpark,
    ...ofPercik,
    ...writerOptions(format),
  ]);
  const named = Object.entries(spelled).map(
    ([name, value]) =>
      [SYNONYMS.get(name) ?? name, COUNTS.includes(name) ? Number(value) : value] as const,
  );
  const { path, ...options } = Object.fromEntries(named);
  if (path !== undefined && storage.location !== undefined)
    throw invalidArgument('A table cannot have both a LOCATION and the option path. Give one.');
  if (format === 'csv' && HEADER_LINES in properties)
    options.skipRows = Number(properties[HEADER_LINES]);
  const given = storage.location ?? (path as string | undefined);
  const location = given === undefined ? undefined : normalizePath(given);
  const needsDetection = format === 'text' || ofSpark.length === 0 || 'skipRows' in options;
  const needsSpark = format === 'json' && ('dateFormat' in options || 'timestampFormat' in options);
  const readsAsSpark = (!detect || needsSpark) && location !== undefined && !needsDetection;
  const readerOptions = readsAsSpark ? ofSpark : ofPercik;
  checkOptions(`A table in ${format}`, options, [
    ...new Set([...readerOptions, ...writerOptions(format)]),
  ]);
  const escape = readsAsSpark &&
    format === 'csv' &&
    options.quote !== '' && { escape: SPARK_CSV_DEFAULTS.escape };
  const writing = { ...escape, ...writingFor(format, options) };
  return { format, reading: picked(options, readerOptions), writing, location, readsAsSpark };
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
