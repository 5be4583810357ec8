import { checkOptions, invalidArgument } from '../common/arguments.ts';
import type { JobOptions } from '../common/job-options.ts';
import { suggest } from '../common/suggest.ts';
import { DataFrame } from '../engine/api/dataframe.ts';
import type { Session } from '../engine/api/session.ts';
import type { CsvOptions } from '../engine/formats/csv/options.ts';
import type { UnwrapOptions } from '../engine/formats/json/unwrap.ts';
import { scanOf } from '../engine/formats/open.ts';
import { formats } from '../engine/formats/source.ts';
import { looseFile } from '../engine/runtime/file-handle.ts';
import { openSources } from '../engine/formats/written.ts';
import { describeJs, isRecord } from '../engine/types/values/from-js.ts';

/** A stored path, folder or glob; a `File` or `Blob`, which is read in place; or several. */
export type DataSource = string | Blob | readonly (string | Blob)[];

const FORMATS = ['csv', 'json', 'parquet', 'excel', 'arrow', 'libsvm', 'arff', 'text'];

function checkFormat(format: string | undefined): void {
  if (format !== undefined && !FORMATS.includes(format))
    throw invalidArgument(`There is no format "${format}". ${suggest(String(format), FORMATS)}`);
}

/** @internal Checks the names. Whether the values suit a file shows when it is read. */
export function checkLoadOptions(caller: string, options: LoadOptions): void {
  const format = (options as LoadOptions | undefined)?.format;
  checkFormat(format);
  const names = (format ? [format] : FORMATS).flatMap((name) => formats.get(name).options);
  checkOptions(caller, options, ['format', ...new Set(names)]);
}

export type JsonOptions = Pick<
  CsvOptions,
  'schema' | 'encoding' | 'mode' | 'multiLine' | 'dayFirst'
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

export interface LoadOptions extends CsvOptions, ExcelOptions, UnwrapOptions {
  /** One of csv, json, parquet, excel, arrow, libsvm, arff and text. Left out, it is told from the content. */
  readonly format?: string;
  readonly numFeatures?: number;
}

export interface Inspection {
  readonly table: DataFrame;
  /** The format and the options in force, whether given or detected. */
  readonly options: LoadOptions;
  /** For a workbook, the names of its sheets. */
  readonly sheets?: readonly string[];
}

/** Opens files as DataFrames, inside gzip or zip too. An option that is left out is the one kept with the file, or else detected. */
export class DataFrameReader {
  readonly #session: Session;
  readonly #prepare: (path: string) => Promise<void>;

  /** @internal `prepare` is told each path before it is read. */
  constructor(session: Session, prepare: (path: string) => Promise<void>) {
    this.#session = session;
    this.#prepare = prepare;
  }

  csv(source: DataSource, options?: CsvOptions & JobOptions): Promise<DataFrame> {
    return this.#read('csv', source, options);
  }

  /** JSON Lines, or one array. A document that wraps a table is one row, as in Spark; `load` gives the table. */
  json(source: DataSource, options?: JsonOptions & JobOptions): Promise<DataFrame> {
    return this.#read('json', source, options);
  }

  parquet(source: DataSource, options?: JobOptions): Promise<DataFrame> {
    return this.#read('parquet', source, options);
  }

  /** One sheet of an .xlsx workbook. */
  excel(source: DataSource, options?: ExcelOptions & JobOptions): Promise<DataFrame> {
    return this.#read('excel', source, options);
  }

  /** A row for each line, in the column `value`. */
  text(
    source: DataSource,
    options?: Pick<CsvOptions, 'encoding'> & JobOptions,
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

  load(source: DataSource, options?: LoadOptions & JobOptions): Promise<DataFrame> {
    return this.#read(undefined, source, options);
  }

  /** Like `load`, and also says what was detected. Not in Spark. */
  inspect(source: DataSource, options?: LoadOptions & JobOptions): Promise<Inspection> {
    return this.#open(undefined, source, options);
  }

  async #read(
    format: string | undefined,
    source: DataSource,
    options?: JobOptions,
  ): Promise<DataFrame> {
    return (await this.#open(format, source, options)).table;
  }

  async #open(
    fixed: string | undefined,
    given: DataSource,
    all: LoadOptions & JobOptions = {},
  ): Promise<Inspection> {
    const items = [given].flat();
    if (
      items.length === 0 ||
      items.some((item) => typeof item !== 'string' && !(item instanceof Blob))
    ) {
      throw invalidArgument(
        `Cannot read ${describeJs(given)}. Give a stored path, or a File or Blob.`,
      );
    }
    if (!isRecord(all as unknown))
      throw invalidArgument(
        `Options must be one object, such as { header: true }, but are ${describeJs(all)}.`,
      );
    const { signal, onProgress, format = fixed, ...options } = all;
    checkFormat(format);
    for (const item of items) if (typeof item === 'string') await this.#prepare(item);
    const sources = items.map((item) =>
      typeof item === 'string' ? item : looseFile(item, (item as File).name ?? 'The file'),
    );
    const opened = await this.#session.run(
      openSources,
      { sources, format, options },
      { signal, onProgress },
    );
    const table = new DataFrame(this.#session, scanOf(opened), opened.warnings);
    return { table, sheets: opened.sheets, options: { ...opened.options, format: opened.format } };
  }
}
