import { invalidArgument } from '../common/arguments.ts';
import type { JobOptions } from '../common/job-options.ts';
import { DataFrame } from '../engine/dataframe/dataframe.ts';
import type { Session } from '../engine/dataframe/session.ts';
import { newField } from '../engine/expressions/expr.ts';
import type { CsvOptions } from '../engine/formats/csv/options.ts';
import { openFiles } from '../engine/formats/open.ts';
import { describeJs, isRecord } from '../engine/values/from-js.ts';

/** A stored path, folder or glob; a `File` or `Blob`, which is read in place; or several. */
export type DataSource = string | Blob | readonly (string | Blob)[];

/** Opens files as DataFrames. An option that is left out is detected; see `df.warnings`. */
export class DataFrameReader {
  readonly #session: Session;

  /** @internal */
  constructor(session: Session) {
    this.#session = session;
  }

  csv(source: DataSource, options?: CsvOptions & JobOptions): Promise<DataFrame> {
    return this.#open('csv', source, options);
  }

  /** Tells the format from the content. */
  load(source: DataSource, options?: CsvOptions & JobOptions): Promise<DataFrame> {
    return this.#open(undefined, source, options);
  }

  async #open(
    format: string | undefined,
    given: DataSource,
    all: JobOptions = {},
  ): Promise<DataFrame> {
    const sources = [given].flat();
    if (
      sources.length === 0 ||
      sources.some((item) => typeof item !== 'string' && !(item instanceof Blob))
    ) {
      throw invalidArgument(
        `Cannot read ${describeJs(given)}. Give a stored path, or a File or Blob.`,
      );
    }
    if (!isRecord(all as unknown)) {
      throw invalidArgument(
        `Options must be one object, such as { header: true }, but are ${describeJs(all)}.`,
      );
    }
    const { signal, onProgress, ...options } = all;
    const { source, schema, warnings } = await this.#session.run(
      openFiles,
      { sources, format, options },
      { signal, onProgress },
    );
    const output = schema.map(({ name, type }) => newField(name, { type, nullable: true }));
    return new DataFrame(
      this.#session,
      { kind: 'scan', source, columns: [...schema.keys()], output },
      warnings,
    );
  }
}
