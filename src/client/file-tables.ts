import type { JobOptions } from '../common/job-options.ts';
import type { Session } from '../engine/api/session.ts';
import type { Settings } from '../engine/runtime/settings.ts';
import { holdingsOf, newNames, plainNameOf } from './file-names.ts';
import type { DataEntry, Holdings } from './file-names.ts';
import type { Files } from './files.ts';
import type { DataFrameReader, Inspection } from './reader.ts';

/** A stored file or folder of parts, as a table. */
export interface FileTable {
  readonly name: string;
  /** What it was called before its file was renamed. */
  readonly formerName?: string;
  readonly path: string;
  readonly size: number;
  /** Differs whenever its place, its bytes or the way that it is read differ. */
  readonly stamp: string;
}

/** Files that are stored when they are first used. */
export interface Samples {
  readonly paths: readonly string[];
  /** Does nothing if the file is there. */
  store(path: string): Promise<unknown>;
}

function fileTableOf({ entry: { path, attributes }, parts }: DataEntry): FileTable {
  return {
    name: attributes?.tableName as string,
    formerName: attributes?.formerTableName,
    path,
    size: parts.reduce((sum, { size }) => sum + size, 0),
    stamp: JSON.stringify([
      path,
      attributes?.reading,
      parts.map((part) => [part.fileId, part.attributes?.reading]),
    ]),
  };
}

/** The stored data by name. It asks the name node each time, so it sees what any tab has done. */
export class FileTables {
  samples: Samples | undefined;
  /** By stamp, so that a file is not parsed again for each query. */
  readonly #opened = new Map<string, { inspection: Inspection; settings: Settings }>();

  constructor(
    private readonly session: Session,
    private readonly files: Files,
    private readonly reader: DataFrameReader,
  ) {}

  /** In the order in which they were stored. Those without a name get one, which they keep. */
  async list(): Promise<FileTable[]> {
    const entries = await this.files.entries();
    const holdings = holdingsOf(entries);
    const names = newNames(entries, holdings);
    if (names.size > 0) {
      await this.files.claimTableNames(names);
      return this.list();
    }
    const tables = holdings.data.map(fileTableOf);
    const stamps = new Set(tables.map(({ stamp }) => stamp));
    for (const stamp of this.#opened.keys()) if (!stamps.has(stamp)) this.#opened.delete(stamp);
    return tables;
  }

  async savedTables(): Promise<Holdings['tables']> {
    return holdingsOf(await this.files.entries()).tables;
  }

  /** The paths of the samples that are not stored yet, by name. A stored file's name comes first. */
  waitingSamples(stored: readonly FileTable[]): Map<string, string> {
    const waiting = (this.samples?.paths ?? []).filter(
      (sample) => !stored.some(({ name, path }) => path === sample || name === plainNameOf(sample)),
    );
    return new Map(waiting.map((path) => [plainNameOf(path), path]));
  }

  /** Stores a sample that has this name. */
  async find(name: string): Promise<FileTable | undefined> {
    const stored = await this.list();
    const sample = this.waitingSamples(stored).get(name);
    if (!sample) return stored.find((table) => table.name === name);
    await this.storeIfSample(sample);
    return (await this.list()).find(({ path }) => path === sample);
  }

  async storeIfSample(path: string): Promise<void> {
    if (this.samples?.paths.includes(path)) await this.samples.store(path);
  }

  /** What `open` would give, if that needs no reading. */
  known({ stamp }: FileTable): Inspection | undefined {
    const opened = this.#opened.get(stamp);
    return opened?.settings === this.session.settings ? opened.inspection : undefined;
  }

  async open(table: FileTable, options?: JobOptions): Promise<Inspection> {
    const { settings } = this.session;
    const inspection = this.known(table) ?? (await this.reader.inspect(table.path, options));
    this.#opened.set(table.stamp, { inspection, settings });
    return inspection;
  }
}
