import { checkOptions, invalidArgument } from '../../common/arguments.ts';
import { PercikError } from '../../common/errors.ts';
import type { JobOptions } from '../../common/job-options.ts';
import { sameName } from '../expressions/scope.ts';
import { ENTRY_FILE, tablePath } from '../sql/warehouse.ts';
import type { CatalogEntry } from '../sql/warehouse.ts';
import { isArray, isStruct } from '../types.ts';
import { describeJs } from '../values/from-js.ts';
import { encoders } from '../write/encoder.ts';
import type { CsvWriteOptions, DateFormats } from '../write/text-encoders.ts';
import { encodeCsv, writeTable } from '../write/write.ts';
import type { Encoding, SaveMode } from '../write/write.ts';
import type { Table } from './table.ts';

interface SaveOptions extends JobOptions {
  readonly mode?: SaveMode;
  readonly partitionBy?: string | readonly string[];
}

const MODES: readonly SaveMode[] = ['error', 'errorifexists', 'overwrite', 'append', 'ignore'];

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
    const entry: CatalogEntry = { version: 1, kind: 'table' };
    return this.#save('parquet', tablePath(name), options, { [ENTRY_FILE]: JSON.stringify(entry) });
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
  async csvBlob({
    signal,
    onProgress,
    ...options
  }: CsvWriteOptions & JobOptions = {}): Promise<Blob> {
    const encoding = this.#encoding('csv', { header: true, escapeFormulas: true, ...options }, []);
    return this.#table.run(encodeCsv, encoding, { signal, onProgress });
  }

  async #save(
    format: string,
    path: string,
    { signal, onProgress, mode, partitionBy, ...options }: SaveOptions = {},
    notes: Record<string, string> = {},
  ): Promise<void> {
    if (mode) this.mode(mode);
    if (partitionBy) this.partitionBy(partitionBy);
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
    const encoding = this.#encoding(format, options, this.#partitionBy);
    return this.#table.run(
      writeTable,
      { ...encoding, path, notes, mode: this.#mode },
      { signal, onProgress },
    );
  }

  #encoding(format: string, options: Encoding['options'], folders: readonly string[]): Encoding {
    const { schema, plan } = this.#table;
    const partitionBy = folders.map((name) => plan.output.indexOf(this.#table.field(name)));
    const written = schema.filter((_, position) => !partitionBy.includes(position));
    const nested = partitionBy
      .map((position) => schema[position])
      .find(({ type }) => isArray(type) || isStruct(type) || type === 'vector');
    if (nested || written.length === 0) {
      throw invalidArgument(
        nested
          ? `partitionBy cannot use the column "${nested.name}", which is ${nested.type}. Choose a simple one.`
          : 'There is no column left to write. Keep at least one out of partitionBy.',
      );
    }
    const encoder = encoders.get(format);
    checkOptions(`The ${format} writer`, options, [...encoder.options, 'mode', 'partitionBy']);
    encoder.check?.(written, options);
    return { format, options, schema, partitionBy };
  }
}
