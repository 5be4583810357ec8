import { checkOptions, invalidArgument } from '../common/arguments.ts';
import type { JobOptions } from '../common/job-options.ts';
import { refuseMissingMembers } from '../common/missing-members.ts';
import { suggest } from '../common/suggest.ts';
import { DataFrame } from '../engine/api/dataframe.ts';
import { MISSING_FROM_READER } from '../engine/api/missing.ts';
import { sameName } from '../engine/expressions/scope.ts';
import type { Session } from '../engine/api/session.ts';
import type { CsvOptions } from '../engine/formats/csv/options.ts';
import type { UnwrapOptions } from '../engine/formats/json/unwrap.ts';
import { formatNamed, withKnownNames } from '../engine/formats/names.ts';
import { scanOf } from '../engine/formats/open.ts';
import { formats } from '../engine/formats/source.ts';
import type { Opened, ReadOptions } from '../engine/formats/source.ts';
import { openAsSpark } from '../engine/formats/spark/open.ts';
import { ALL_SPARK_OPTIONS, SPARK_OPTIONS } from '../engine/formats/spark/options.ts';
import type { SparkReadOptions } from '../engine/formats/spark/options.ts';
import { looseFile } from '../engine/runtime/file-handle.ts';
import { openSources } from '../engine/formats/written.ts';
import type { StructField } from '../engine/types/data-type.ts';
import { parseSchema } from '../engine/types/parse-type.ts';
import type { SchemaLike } from '../engine/types/parse-type.ts';
import { describeJs } from '../engine/types/values/from-js.ts';

/** A stored path, folder or glob; a `File` or `Blob`, which is read in place; or several. */
export type DataSource = string | Blob | readonly (string | Blob)[];

const FORMATS = ['csv', 'json', 'parquet', 'excel', 'arrow', 'libsvm', 'arff', 'text'];

function optionNames(names: readonly string[]): string[] {
  return [...new Set(names.flatMap((name) => formats.get(name).options))];
}

/** @internal Checks the names. Whether the values suit a file shows when it is read. */
export function checkLoadOptions(caller: string, options: LoadOptions): void {
  const format = (options as LoadOptions | undefined)?.format;
  if (format !== undefined && !FORMATS.includes(format))
    throw invalidArgument(`There is no format "${format}". ${suggest(String(format), FORMATS)}`);
  checkOptions(caller, options, ['format', ...optionNames(format ? [format] : FORMATS)]);
}

export type JsonOptions = Pick<
  CsvOptions,
  'schema' | 'encoding' | 'mode' | 'multiLine' | 'dayFirst' | 'dateFormat' | 'timestampFormat'
> &
  UnwrapOptions;

export interface ExcelOptions extends Pick<
  CsvOptions,
  | 'header'
  | 'skipRows'
  | 'headerRows'
  | 'skipFooter'
  | 'skipRepeatedHeaders'
  | 'inferSchema'
  | 'schema'
  | 'nullValue'
  | 'dateFormat'
  | 'timestampFormat'
  | 'dayFirst'
  | 'mode'
> {
  /** A name, or a position from 0. By default the first that holds a table. */
  readonly sheet?: string | number;
}

export interface TextOptions extends Pick<CsvOptions, 'encoding'> {
  /** Makes one row of each file. */
  readonly wholetext?: boolean;
  /** The text that ends a row. By default any line end does. */
  readonly lineSep?: string;
}

export interface LoadOptions extends CsvOptions, ExcelOptions, TextOptions, UnwrapOptions {
  /** One of csv, json, parquet, excel, arrow, libsvm, arff and text. Left out, it is told from the content. */
  readonly format?: string;
  readonly numFeatures?: number;
  /** With `percik.read.detect` off, Parquet has only the columns of its first file unless this is true. */
  readonly mergeSchema?: boolean;
}

export interface Inspection {
  readonly table: DataFrame;
  /** The format and the options in force, whether given or detected. */
  readonly options: LoadOptions;
  /** For a workbook, the names of its sheets. */
  readonly sheets?: readonly string[];
}

/** @internal What a reader needs of its session. */
interface Catalogue {
  /** It is told each path before that is read. */
  prepare(path: string): Promise<void>;
  table(name: string, options?: JobOptions): Promise<DataFrame>;
}

/** Their files have types of their own, so a schema only picks and casts columns. */
const TYPED_FORMATS = ['parquet', 'text'];

function checkSources(given: DataSource): (string | Blob)[] {
  const items = [given].flat();
  if (items.length > 0 && items.every((item) => typeof item === 'string' || item instanceof Blob))
    return items;
  throw invalidArgument(`Cannot read ${describeJs(given)}. Give a stored path, or a File or Blob.`);
}

function checkDetectingOptions(format: string | undefined, options: ReadOptions): void {
  const known = optionNames(format ? [format] : FORMATS);
  const ofSpark = format ? (SPARK_OPTIONS[format] ?? []) : ALL_SPARK_OPTIONS;
  const name = Object.keys(options).find((key) => !known.includes(key) && ofSpark.includes(key));
  if (name === undefined) return;
  throw invalidArgument(
    `The option ${name} belongs to Spark's own way of reading. First call spark.conf.set("percik.read.detect", false).`,
  );
}

/**
 * Opens files as DataFrames, inside gzip or zip too. An option that is left out is the one kept with
 * the file, or else detected. With the setting `percik.read.detect` off, it has Spark's default.
 */
export class DataFrameReader {
  static {
    refuseMissingMembers(this, 'DataFrameReader', MISSING_FROM_READER);
  }

  readonly #session: Session;
  readonly #catalogue: Catalogue;
  #options: ReadOptions = {};

  /** @internal */
  constructor(session: Session, catalogue: Catalogue) {
    this.#session = session;
    this.#catalogue = catalogue;
  }

  /** The format that `load` reads. */
  format(source: string): this {
    return this.options({ format: formatNamed(source, FORMATS) });
  }

  /** The name may be in any letter case, and a flag may be text. */
  option(key: string, value: string | number | boolean | null): this {
    return this.options({ [key]: value });
  }

  options(options: Readonly<Record<string, unknown>>): this {
    this.#options = this.#withOptions(options);
    return this;
  }

  /** As in Spark, every column that is read may be null, whatever the schema says. */
  schema(schema: SchemaLike): this {
    return this.options({ schema: parseSchema(schema) });
  }

  /** The same as `spark.table`. */
  table(tableName: string, options?: JobOptions): Promise<DataFrame> {
    return this.#catalogue.table(tableName, options);
  }

  csv(
    source: DataSource,
    options?: CsvOptions & SparkReadOptions & JobOptions,
  ): Promise<DataFrame> {
    return this.#read('csv', source, options);
  }

  /** JSON Lines, or one array. A document that wraps a table is one row, as in Spark; `load` gives the table. */
  json(
    source: DataSource,
    options?: JsonOptions & SparkReadOptions & JobOptions,
  ): Promise<DataFrame> {
    return this.#read('json', source, options);
  }

  parquet(
    source: DataSource,
    options?: Pick<LoadOptions, 'schema' | 'mergeSchema'> & SparkReadOptions & JobOptions,
  ): Promise<DataFrame> {
    return this.#read('parquet', source, options);
  }

  /** One sheet of an .xlsx workbook. */
  excel(source: DataSource, options?: ExcelOptions & JobOptions): Promise<DataFrame> {
    return this.#read('excel', source, options);
  }

  /** A row for each line, in the column `value`. */
  text(
    source: DataSource,
    options?: TextOptions & SparkReadOptions & JobOptions,
  ): Promise<DataFrame> {
    return this.#read('text', source, options);
  }

  /** The columns `label` and `features`. */
  libsvm(
    source: DataSource,
    options?: Pick<LoadOptions, 'numFeatures' | 'encoding'> & JobOptions,
  ): Promise<DataFrame> {
    return this.#read('libsvm', source, options);
  }

  /** With no format, that is told from the content; or with `percik.read.detect` off, it is Parquet. */
  load(
    source?: DataSource,
    options?: LoadOptions & SparkReadOptions & JobOptions,
  ): Promise<DataFrame> {
    return this.#read(undefined, source, options);
  }

  /** Like `load`, but it always detects, and also says what it detected. Not in Spark. */
  async inspect(source: DataSource, options: LoadOptions & JobOptions = {}): Promise<Inspection> {
    return this.#open(source, this.#withOptions(options), true);
  }

  #withOptions(given: unknown): ReadOptions {
    const known = ['format', 'path', 'onProgress', ...optionNames(FORMATS), ...ALL_SPARK_OPTIONS];
    return { ...this.#options, ...withKnownNames(given, known) };
  }

  async #read(
    format: string | undefined,
    source: DataSource | undefined,
    given: object = {},
  ): Promise<DataFrame> {
    const { path, ...options } = this.#withOptions(given);
    const named = (given as LoadOptions).format ?? format ?? (options.format as string | undefined);
    const { detect } = this.#session.settings;
    return (await this.#open(source ?? (path as string), { ...options, format: named }, detect))
      .table;
  }

  async #open(
    given: DataSource,
    all: LoadOptions & JobOptions,
    detects: boolean,
  ): Promise<Inspection> {
    const items = checkSources(given);
    const { signal, onProgress, format: named, schema: written, ...others } = all;
    const format = named == null ? (detects ? undefined : 'parquet') : formatNamed(named, FORMATS);
    const asSpark = !detects && Object.hasOwn(SPARK_OPTIONS, format ?? '');
    // Objects of a class would not survive the trip to the driver.
    const schema = written == null || typeof written === 'string' ? written : plainSchema(written);
    const isPicked = schema != null && TYPED_FORMATS.includes(format ?? '');
    const options = schema == null || (isPicked && !asSpark) ? others : { ...others, schema };
    if (!asSpark) checkDetectingOptions(format, { ...options });
    for (const item of items) if (typeof item === 'string') await this.#catalogue.prepare(item);
    const sources = items.map((item) =>
      typeof item === 'string' ? item : looseFile(item, (item as File).name ?? 'The file'),
    );
    const request = { sources, format: format as string, options: { ...options } };
    const program = asSpark ? openAsSpark : openSources;
    const opened = await this.#session.run(program, request, { signal, onProgress });
    const read = new DataFrame(this.#session, scanOf(opened), opened.warnings);
    const table = isPicked ? underSchema(read, opened, plainSchema(schema)) : read;
    return { table, sheets: opened.sheets, options: { ...opened.options, format: opened.format } };
  }
}

function plainSchema(schema: SchemaLike): StructField[] {
  return parseSchema(schema).map(({ name, type }) => ({ name, type }));
}

/** The columns that folders give stay at the end. A schema may rename the one column of text. */
function underSchema(
  table: DataFrame,
  { source, schema: found }: Opened,
  schema: readonly StructField[],
): DataFrame {
  const folders = found.slice(source.folders?.first ?? found.length);
  const own = schema.filter(({ name }) => !folders.some((field) => sameName(name, field.name)));
  const named =
    source.format === 'text' && own.length === 1
      ? table.withColumnRenamed('value', own[0].name)
      : table;
  return named.to([...own, ...folders]);
}
