import { throwIfAborted } from '../../common/errors.ts';
import type { JobOptions } from '../../common/job-options.ts';
import { normalizePath } from '../paths.ts';
import type {
  CopyOptions,
  DataNodeInfo,
  FileBlocks,
  FileStatus,
  GetOptions,
  PutOptions,
  RemoveOptions,
} from '../types.ts';
import type { Output } from './output.ts';

/** The shell's link to the user's own disk, which only a page can reach. */
export interface ShellOptions {
  /** Gives the local files for `-put`, which names them. */
  readonly pickFiles?: (names: readonly string[]) => readonly File[] | Promise<readonly File[]>;
  /** Takes a file from `-get` or `-getmerge`. */
  readonly saveFile?: (name: string, content: Blob) => unknown;
  readonly signal?: AbortSignal;
}

/** The part of `spark.fs` that the shell uses. */
export interface ShellFiles {
  put(blob: Blob, path: string, options: PutOptions): Promise<void>;
  get(path: string, options: GetOptions): Promise<Blob>;
  ls(path: string): Promise<FileStatus[]>;
  glob(pattern: string): Promise<FileStatus[]>;
  mkdir(path: string): Promise<void>;
  rm(path: string, options: RemoveOptions): Promise<void>;
  mv(from: string, to: string): Promise<void>;
  cp(from: string, to: string, options: CopyOptions): Promise<void>;
  setReplication(path: string, replication: number): Promise<void>;
  blockMap(path: string, options?: JobOptions & { verify?: boolean }): Promise<FileBlocks[]>;
  dataNodes(): Promise<DataNodeInfo[]>;
}

export const FILE_SYSTEM = 'hdfs://localhost:9000';
export const USER = 'percik';

/** What a command prints after its name, before it goes on to its next argument. */
export class Complaint extends Error {}

/** A mistake in a command's options or arguments, which is followed by its usage. */
export class Misuse extends Error {}

export function complaint(path: string, what: string): Complaint {
  return new Complaint(`\`${path}': ${what}`);
}

export const NO_SUCH_FILE = 'No such file or directory';

/** A file or folder, with its path as the user would write it. */
export interface Item extends FileStatus {
  readonly shown: string;
}

export function shownChild(folder: string, name: string): string {
  return folder === '.' ? name : `${folder.replace(/\/$/, '')}/${name}`;
}

/** One run of a command. A relative path starts from the root, as it does everywhere in Percik. */
export class Call {
  constructor(
    readonly name: string,
    readonly flags: ReadonlySet<string>,
    readonly args: readonly string[],
    readonly fs: ShellFiles,
    readonly output: Output,
    readonly options: ShellOptions,
  ) {}

  print(line: string): void {
    this.output.write(`${line}\n`);
  }

  async find(shown: string): Promise<Item | undefined> {
    const path = normalizePath(shown);
    const literal = path.replace(/[*?[{]/g, '?');
    const status = (await this.fs.glob(literal)).find((match) => match.path === path);
    return status && { ...status, shown };
  }

  /** What a path or glob stands for, which must be something. */
  async expand(shown: string): Promise<Item[]> {
    const exact = await this.find(shown);
    if (exact) return [exact];
    const prefix = /^hdfs:\/\/[^/]*/i.exec(shown)?.[0];
    const written = (path: string): string =>
      prefix ? prefix + path : shown.startsWith('/') ? path : path.slice(1);
    const matches = await this.fs.glob(shown);
    if (matches.length === 0) throw complaint(shown, NO_SUCH_FILE);
    return matches.map((status) => ({ ...status, shown: written(status.path) }));
  }

  async children({ path, shown }: Item): Promise<Item[]> {
    const entries = await this.fs.ls(path);
    return entries.map((entry) => ({
      ...entry,
      shown: shownChild(shown, entry.path.slice(entry.path.lastIndexOf('/') + 1)),
    }));
  }

  /** An item and all beneath it, depth first. */
  async walk(item: Item): Promise<Item[]> {
    const all = [item];
    if (item.isDirectory)
      for (const child of await this.children(item)) all.push(...(await this.walk(child)));
    return all;
  }

  /** Like HDFS, it reports a failure and goes on to the next. */
  async each<T>(things: readonly T[], work: (thing: T) => Promise<unknown>): Promise<void> {
    for (const thing of things) {
      throwIfAborted(this.options.signal);
      try {
        await work(thing);
      } catch (error) {
        if (error instanceof Misuse || this.options.signal?.aborted) throw error;
        this.output.warn(`${this.name}: ${(error as Error).message}\n`);
      }
    }
  }

  eachMatch(patterns: readonly string[], work: (item: Item) => Promise<unknown>): Promise<void> {
    return this.each(patterns, async (pattern) => this.each(await this.expand(pattern), work));
  }
}

export interface Command {
  /** Its options and arguments. Each `[-x]` declares an option. */
  readonly usage: string;
  /** The least and most arguments. */
  readonly takes: readonly [number, number];
  run(call: Call): Promise<void>;
}
