import { checkFlag, checkOptions, invalidArgument } from '../../common/arguments.ts';
import { PercikError } from '../../common/errors.ts';
import { checkJobOptions } from '../../common/job-options.ts';
import type { JobOptions } from '../../common/job-options.ts';
import { refuseMissingMembers } from '../../common/missing-members.ts';
import { sameName } from '../expressions/scope.ts';
import { isNested } from '../types/data-type.ts';
import { describeJs } from '../types/values/from-js.ts';
import type { SaveMode, WriteRequest } from '../physical/write/destination.ts';
import { encoders } from '../formats/encoder.ts';
import type { Encoding, WriteOptions } from '../formats/encoder.ts';
import { formatNamed, withKnownNames } from '../formats/names.ts';
import { ALL_SPARK_OPTIONS } from '../formats/spark/options.ts';
import type { CsvWriteOptions, JsonWriteOptions } from '../formats/text-encoders.ts';
import {
  checkedValues,
  effectiveOptions,
  isDynamicOverwrite,
  rowsPerFile,
  OTHER_WRITE_OPTIONS,
  SPARK_CSV_DEFAULTS,
} from '../formats/write-options.ts';
import { encodeCsv, writeTable } from '../physical/write/write.ts';
import { MISSING_FROM_WRITER } from './missing.ts';
import type { Table } from './table.ts';

export interface SaveOptions extends JobOptions {
  readonly mode?: SaveMode;
  readonly partitionBy?: string | readonly string[];
  /** `none` or `gzip`; and for Parquet `snappy`, its default. */
  readonly compression?: string;
  /** With `dynamic`, an overwrite leaves the partitions that it has no rows for. */
  readonly partitionOverwriteMode?: 'static' | 'dynamic';
}

/** For the calls that write any format. */
export interface AnySaveOptions extends SaveOptions, CsvWriteOptions, JsonWriteOptions {
  readonly format?: string;
  readonly path?: string;
}

const MODES: readonly SaveMode[] = ['error', 'errorifexists', 'overwrite', 'append', 'ignore'];

const JOB_OPTIONS = ['signal', 'onProgress'];
const FORMATS = ['parquet', 'csv', 'json', 'text'];

function optionsOf(names: readonly string[]): string[] {
  return names.flatMap((name) => encoders.get(name).options);
}

/** Spark passes over an option that only another format or a reader has, and coursework relies on that. */
function asSparkTakes(format: string, options: WriteOptions): WriteOptions {
  const own = encoders.get(format).options;
  const foreign = [...optionsOf(FORMATS), ...ALL_SPARK_OPTIONS, 'overwriteSchema'];
  const taken = Object.entries(options).filter(
    ([name]) => own.includes(name) || !foreign.includes(name),
  );
  return { ...(format === 'csv' && SPARK_CSV_DEFAULTS), ...Object.fromEntries(taken) };
}

/** Writes a folder of part files, which appears whole or not at all. */
export class DataFrameWriter {
  static {
    refuseMissingMembers(this, 'DataFrameWriter', MISSING_FROM_WRITER);
  }

  readonly #table: Table;
  #options: WriteOptions = {};
  #mode: SaveMode = 'error';
  #partitionBy: readonly string[] = [];

  /** @internal */
  constructor(table: Table) {
    this.#table = table;
  }

  /** What to do if the path exists. By default that is an error. */
  mode(mode: SaveMode): this {
    this.#mode = String(mode).toLowerCase() as SaveMode;
    if (MODES.includes(this.#mode)) return this;
    throw invalidArgument(
      `There is no save mode ${describeJs(mode)}. Give "error", "overwrite", "append" or "ignore".`,
    );
  }

  /** Puts the rows for each value of these columns in a folder of their own, such as `year=2024`. */
  partitionBy(...columns: (string | readonly string[])[]): this {
    this.#partitionBy = columns.flat();
    return this;
  }

  /** The format that `save` writes. By default it is Parquet. */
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

  save(path?: string, options?: AnySaveOptions): Promise<void> {
    return this.#save(undefined, path, options);
  }

  csv(path: string, options?: CsvWriteOptions & SaveOptions): Promise<void> {
    return this.#save('csv', path, options);
  }

  parquet(path: string, options?: SaveOptions): Promise<void> {
    return this.#save('parquet', path, options);
  }

  /** Stores the table in the catalogue, by default as Parquet, where SQL finds it by name, in later visits too. */
  async saveAsTable(name: string, options?: AnySaveOptions): Promise<void> {
    const { request, jobOptions, location } = this.#prepared(undefined, options);
    const catalogue = await this.#table.session.statements(jobOptions);
    return catalogue.saveAsTable(this.#table, { ...request, name, location });
  }

  /** Adds the rows to a table that exists, or replaces its rows. The columns go by position. */
  async insertInto(
    tableName: string,
    overwrite?: boolean | (JobOptions & { readonly overwrite?: boolean }),
  ): Promise<void> {
    const given = typeof overwrite === 'boolean' ? { overwrite } : overwrite;
    const { overwrite: replaces, ...jobOptions } = checkJobOptions('insertInto', given, [
      'overwrite',
    ]);
    if (this.#partitionBy.length > 0)
      throw invalidArgument(
        "insertInto follows the table's own partitions. Leave partitionBy out.",
      );
    const catalogue = await this.#table.session.statements(jobOptions);
    return catalogue.insertInto(
      this.#table,
      tableName,
      checkFlag('overwrite', replaces ?? this.#mode === 'overwrite'),
    );
  }

  /** JSON Lines: an object a row, without its nulls. */
  json(path: string, options?: JsonWriteOptions & SaveOptions): Promise<void> {
    return this.#save('json', path, options);
  }

  /** The one column, a row a line. */
  text(path: string, options?: Pick<JsonWriteOptions, 'lineSep'> & SaveOptions): Promise<void> {
    return this.#save('text', path, options);
  }

  /**
   * One CSV file to download, which is not stored. Unlike `csv`, it has a header and escapes
   * formulas unless told not to. Not in Spark.
   */
  async csvBlob(input: CsvWriteOptions & JobOptions = {}): Promise<Blob> {
    const all = effectiveOptions(this.#withOptions(input));
    const known = optionsOf(['csv']).filter((name) => name !== 'compression');
    checkOptions('csvBlob', all, [...known, ...JOB_OPTIONS]);
    if (this.#partitionBy.length > 0)
      throw invalidArgument('csvBlob makes one file, so it cannot follow partitionBy. Use csv.');
    const { signal, onProgress, ...given } = all as JobOptions;
    const options = checkedValues(given);
    const encoding = this.#encoding('csv', { header: true, escapeFormulas: true, ...options }, []);
    return this.#table.run(encodeCsv, encoding, { signal, onProgress });
  }

  #withOptions(given: unknown): WriteOptions {
    const known = [...optionsOf(FORMATS), ...OTHER_WRITE_OPTIONS, ...ALL_SPARK_OPTIONS];
    const own = ['format', 'path', 'mode', 'partitionBy', ...JOB_OPTIONS];
    return { ...this.#options, ...withKnownNames(given, [...known, ...own]) };
  }

  async #save(
    format: string | undefined,
    given: string | undefined,
    options?: SaveOptions,
  ): Promise<void> {
    const { request, jobOptions, location } = this.#prepared(format, options);
    const path = given ?? location;
    if (typeof path !== 'string')
      throw invalidArgument(`Cannot write to ${describeJs(path)}. Give a path such as "/out".`);
    return this.#table.run(writeTable, { ...request, path, kind: 'folder' }, jobOptions);
  }

  /** `location` is the option `path`. */
  #prepared(
    fixed: string | undefined,
    given: SaveOptions = {},
  ): { request: Omit<WriteRequest, 'path' | 'kind'>; jobOptions: JobOptions; location?: string } {
    const all: AnySaveOptions & { maxRecordsPerFile?: unknown } = effectiveOptions(
      this.#withOptions(given),
    );
    const { signal, onProgress, mode, partitionBy, format: named, path: location, ...others } = all;
    const { partitionOverwriteMode, maxRecordsPerFile, ...rest } = others;
    const format = fixed ?? formatNamed(named ?? 'parquet', FORMATS);
    const options = this.#table.session.settings.detect ? rest : asSparkTakes(format, rest);
    checkOptions(`The ${format} writer`, options, [...optionsOf([format]), 'mode', 'partitionBy']);
    if (mode != null) this.mode(mode);
    if (partitionBy != null) this.partitionBy(partitionBy);
    const { columns } = this.#table;
    const repeated = columns.find(
      (name, i) => columns.findIndex((other) => sameName(name, other)) < i,
    );
    if (repeated !== undefined) {
      throw new PercikError(
        'AMBIGUOUS_COLUMN',
        `More than one column is named "${repeated}". Rename or drop one before writing.`,
      );
    }
    const encoding = this.#encoding(format, checkedValues(options), this.#partitionBy);
    return {
      request: {
        ...encoding,
        mode: this.#mode,
        rowsPerFile: rowsPerFile(maxRecordsPerFile),
        isDynamic: isDynamicOverwrite(partitionOverwriteMode),
      },
      jobOptions: { signal, onProgress },
      location,
    };
  }

  #encoding(format: string, options: Encoding['options'], folders: readonly string[]): Encoding {
    const { schema, plan } = this.#table;
    const partitionBy = folders.map((name) => plan.output.indexOf(this.#table.field(name)));
    const written = schema.filter((_, position) => !partitionBy.includes(position));
    const nested = partitionBy
      .map((position) => schema[position])
      .find(({ type }) => isNested(type));
    if (nested || written.length === 0) {
      throw invalidArgument(
        nested
          ? `partitionBy cannot use the column "${nested.name}", which is ${nested.type}. Choose a simple one.`
          : 'There is no column left to write. Keep at least one out of partitionBy.',
      );
    }
    if (new Set(partitionBy).size < partitionBy.length)
      throw invalidArgument('partitionBy names a column twice. Give each one once.');
    // Reading would not tell such a folder from the column that the format gives.
    const taken = format === 'text' ? /^(value)?$/i : /^$/;
    const misnamed = partitionBy.find((position) => taken.test(schema[position].name));
    if (misnamed !== undefined)
      throw invalidArgument(
        `partitionBy cannot use a column named "${schema[misnamed].name}" here. Rename it first.`,
      );
    encoders.get(format).check?.(written, options);
    return { format, options, schema, partitionBy };
  }
}
