import { checkFlag, checkOptions, invalidArgument } from '../../common/arguments.ts';
import { PercikError } from '../../common/errors.ts';
import { checkJobOptions } from '../../common/job-options.ts';
import type { JobOptions } from '../../common/job-options.ts';
import { sameName } from '../expressions/scope.ts';
import { isNested } from '../types/data-type.ts';
import { describeJs } from '../types/values/from-js.ts';
import type { SaveMode, WriteRequest } from '../physical/write/destination.ts';
import { encoders } from '../formats/encoder.ts';
import type { Encoding } from '../formats/encoder.ts';
import type { CsvWriteOptions } from '../formats/text-encoders.ts';
import type { DateFormats } from '../formats/text-types.ts';
import { encodeCsv, writeTable } from '../physical/write/write.ts';
import type { Table } from './table.ts';

export interface SaveOptions extends JobOptions {
  readonly mode?: SaveMode;
  readonly partitionBy?: string | readonly string[];
}

const MODES: readonly SaveMode[] = ['error', 'errorifexists', 'overwrite', 'append', 'ignore'];

const JOB_OPTIONS = ['signal', 'onProgress'];
const FLAGS = ['header', 'quoteAll', 'escapeFormulas'];

/** As in Spark, a flag may be given as text, and an option that is null is left out. */
function checkedValues(options: Encoding['options']): Encoding['options'] {
  const given = Object.entries(options).filter(([, value]) => value != null);
  return Object.fromEntries(
    given.map(([name, value]) => {
      const isFlag = FLAGS.includes(name);
      if (isFlag && /^(true|false)$/i.test(String(value)))
        return [name, /true/i.test(String(value))];
      if (!isFlag && typeof value === 'string')
        return [name, name === 'sep' && value === '\\t' ? '\t' : value];
      throw invalidArgument(
        `The option ${name} cannot be ${describeJs(value)}. Give ${isFlag ? 'true or false' : 'a string'}.`,
      );
    }),
  );
}

/** Writes a folder of part files, which appears whole or not at all. */
export class DataFrameWriter {
  readonly #table: Table;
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

  csv(path: string, options?: CsvWriteOptions & SaveOptions): Promise<void> {
    return this.#save('csv', path, options);
  }

  parquet(path: string, options?: SaveOptions): Promise<void> {
    return this.#save('parquet', path, options);
  }

  /** Stores the table as Parquet in the catalogue, where SQL finds it by name, in later visits too. */
  async saveAsTable(name: string, options?: SaveOptions): Promise<void> {
    const { request, jobOptions } = this.#prepared('parquet', options);
    const catalogue = await this.#table.session.statements(jobOptions);
    return catalogue.saveAsTable(this.#table, { ...request, name });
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
  json(path: string, options?: DateFormats & SaveOptions): Promise<void> {
    return this.#save('json', path, options);
  }

  /** The one column, a row a line. */
  text(path: string, options?: SaveOptions): Promise<void> {
    return this.#save('text', path, options);
  }

  /**
   * One CSV file to download, which is not stored. Unlike `csv`, it has a header and escapes
   * formulas unless told not to. Not in Spark.
   */
  async csvBlob(input: CsvWriteOptions & JobOptions = {}): Promise<Blob> {
    checkOptions('csvBlob', input, [...encoders.get('csv').options, ...JOB_OPTIONS]);
    if (this.#partitionBy.length > 0)
      throw invalidArgument('csvBlob makes one file, so it cannot follow partitionBy. Use csv.');
    const { signal, onProgress, ...given } = input;
    const options = checkedValues(given);
    const encoding = this.#encoding('csv', { header: true, escapeFormulas: true, ...options }, []);
    return this.#table.run(encodeCsv, encoding, { signal, onProgress });
  }

  async #save(format: string, path: string, given?: SaveOptions): Promise<void> {
    const { request, jobOptions } = this.#prepared(format, given);
    return this.#table.run(writeTable, { ...request, path, kind: 'folder' }, jobOptions);
  }

  #prepared(
    format: string,
    given: SaveOptions = {},
  ): { request: Omit<WriteRequest, 'path' | 'kind'>; jobOptions: JobOptions } {
    const known = [...encoders.get(format).options, 'mode', 'partitionBy', ...JOB_OPTIONS];
    checkOptions(`The ${format} writer`, given, known);
    const { signal, onProgress, mode, partitionBy, ...options } = given;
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
    return { request: { ...encoding, mode: this.#mode }, jobOptions: { signal, onProgress } };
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
