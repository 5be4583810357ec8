import { PercikError } from '../common/errors.ts';
import { suggest } from '../common/suggest.ts';
import { childOf, globMatcher, isWithin, nameOf, parentOf, ROOT } from './paths.ts';
import type { Transaction } from './store.ts';
import type { Attributes, FileStatus } from './types.ts';

export interface Entry extends FileStatus {
  /** Absent for a folder. */
  readonly fileId?: string;
  readonly attributes?: Attributes;
}

export function statusOf({ fileId, attributes, ...status }: Entry): FileStatus {
  return status;
}

export const ENTRY = 'entry:';
/** Parts a folder from a name in a key, so that a folder's own entries are one range of keys. */
const SEPARATOR = '\0';

function keyOf(path: string): string {
  return ENTRY + parentOf(path) + SEPARATOR + nameOf(path);
}

function folderEntry(path: string, modified: number): Entry {
  return { path, isDirectory: true, size: 0, replication: 0, modified };
}

/** The tree of folders and files, as one transaction sees it. Paths must be normal. */
export class Namespace {
  readonly #records: Transaction;

  constructor(records: Transaction) {
    this.#records = records;
  }

  async find(path: string): Promise<Entry | undefined> {
    return path === ROOT ? folderEntry(ROOT, 0) : this.#records.get<Entry>(keyOf(path));
  }

  async get(path: string): Promise<Entry> {
    return (await this.find(path)) ?? this.refuseMissing(path);
  }

  async refuseMissing(path: string): Promise<never> {
    let missing = path;
    while (!(await this.find(parentOf(missing)))) missing = parentOf(missing);
    const others = (await this.children(parentOf(missing))).map((entry) => nameOf(entry.path));
    const cure = others.length
      ? `${parentOf(missing)} holds no "${nameOf(missing)}". ${suggest(nameOf(missing), others)}`
      : 'Store a file there first, with fs.put or on the Data page.';
    throw new PercikError('PATH_NOT_FOUND', `There is no file or folder at ${path}. ${cure}`);
  }

  children(folder: string): Promise<Entry[]> {
    return this.#records.list<Entry>(ENTRY + folder + SEPARATOR);
  }

  /** An entry and all beneath it, each folder before its contents. */
  async subtree(top: Entry): Promise<Entry[]> {
    const entries = [top];
    for (const { path, isDirectory } of entries) {
      if (isDirectory) for (const child of await this.children(path)) entries.push(child);
    }
    return entries;
  }

  /** Like `subtree`, by path. All of a workspace is one request, and then in no set order. */
  async beneath(path: string): Promise<Entry[]> {
    return path === ROOT ? this.#records.list<Entry>(ENTRY) : this.subtree(await this.get(path));
  }

  async glob(pattern: string): Promise<Entry[]> {
    let matches = [await this.get(ROOT)];
    for (const segment of pattern.split('/').filter(Boolean)) {
      const test = globMatcher(segment);
      const children = await Promise.all(matches.map(({ path }) => this.children(path)));
      matches = children.flat().filter(({ path }) => test(nameOf(path)));
    }
    return matches;
  }

  async makeFolders(path: string): Promise<void> {
    if (await this.#folderExists(path)) return;
    await this.makeFolders(parentOf(path));
    await this.#records.put(keyOf(path), folderEntry(path, Date.now()));
  }

  /** Throws unless a file may be put at `path`. Returns the file that it would replace. */
  async checkFree(path: string, overwrite: boolean): Promise<Entry | undefined> {
    const existing = await this.find(path);
    if (existing?.isDirectory) {
      throw new PercikError(
        'IS_A_DIRECTORY',
        `${path} is a folder, so no file can take its place. Add a file name to the path.`,
      );
    }
    if (existing && !overwrite) throw pathExists(path);
    for (let above = parentOf(path); !(await this.#folderExists(above));) above = parentOf(above);
    return existing;
  }

  async add(entry: Entry): Promise<void> {
    await this.makeFolders(parentOf(entry.path));
    await this.#records.put(keyOf(entry.path), entry);
  }

  async remove(entries: readonly Entry[]): Promise<void> {
    await Promise.all(entries.map(({ path }) => this.#records.delete(keyOf(path))));
  }

  /** What moving or copying `from` to `to` would make. A folder at `to` receives it. */
  async relocation(
    from: string,
    to: string,
    overwrite = false,
  ): Promise<{ source: Entry; path: string }[]> {
    const top = await this.get(from);
    const target = (await this.find(to))?.isDirectory ? childOf(to, nameOf(from)) : to;
    if (top.isDirectory && isWithin(target, from)) {
      throw new PercikError(
        'INVALID_PATH',
        `The folder ${from} cannot go inside itself. Choose a place outside it.`,
      );
    }
    const replaces = overwrite && !top.isDirectory;
    if (!replaces && (await this.find(target))) throw pathExists(target);
    await this.checkFree(target, replaces);
    const entries = await this.subtree(top);
    return entries.map((source) => ({ source, path: target + source.path.slice(from.length) }));
  }

  async #folderExists(path: string): Promise<boolean> {
    const entry = await this.find(path);
    if (!entry || entry.isDirectory) return Boolean(entry);
    throw new PercikError(
      'NOT_A_DIRECTORY',
      `${path} is a file, so it cannot hold others. Choose another folder name.`,
    );
  }
}

function pathExists(path: string): PercikError {
  return new PercikError(
    'PATH_EXISTS',
    `${path} exists already, and has been left as it is. ` +
      `Choose another name, delete it first, or put with { overwrite: true }.`,
  );
}
