import { PercikError } from '../common/errors.ts';
import { suggest } from '../common/suggest.ts';
import { Namespace } from './namespace.ts';
import type { Entry } from './namespace.ts';
import { ROOT } from './paths.ts';
import type { Store, Transaction } from './store.ts';
import type { DataNodeInfo } from './types.ts';

export interface BlockRecord {
  readonly id: string;
  readonly size: number;
  readonly nodes: readonly string[];
}

export interface FileRecord {
  readonly id: string;
  readonly blockSize: number;
  readonly blocks: readonly BlockRecord[];
}

/** A file whose blocks are written, and the entry that will name it; or a folder's entry alone. */
export interface Draft {
  readonly entry: Entry;
  readonly file?: FileRecord;
}

export interface Replacing {
  /** Whether a file may take the place of another. */
  readonly overwrite?: boolean;
  /** A path whose contents go at the moment that the drafts appear. */
  readonly clears?: string;
}

const FILE = 'file:';
const LEASE = 'lease:';
const NODE = 'node:';

/** A writer renews its lease with every block. The margin is for a tab that the browser freezes. */
const LEASE_MILLIS = 30 * 60_000;

/**
 * Names, block lists, leases and data nodes. It remembers nothing between calls, and each call is
 * one transaction, so any number of tabs can each run one on the same workspace.
 */
export class NameNode {
  readonly #store: Store;

  constructor(store: Store) {
    this.#store = store;
  }

  look<T>(work: (names: Namespace) => Promise<T>): Promise<T> {
    return this.#store.read((records) => work(new Namespace(records)));
  }

  file(id: string): Promise<FileRecord | undefined> {
    return this.#store.read((records) => records.get<FileRecord>(FILE + id));
  }

  makeFolders(path: string): Promise<void> {
    return this.#store.write((records) => new Namespace(records).makeFolders(path));
  }

  move(from: string, to: string): Promise<void> {
    return this.#store.write(async (records) => {
      const names = new Namespace(records);
      const moves = await names.relocation(from, to);
      await names.remove(moves.map(({ source }) => source));
      for (const { source, path } of moves) await names.add({ ...source, path });
    });
  }

  /** Returns the files whose blocks may now be deleted. */
  remove(path: string, recursive: boolean): Promise<FileRecord[]> {
    return this.#store.write(async (records) => {
      const names = new Namespace(records);
      const entries = await names.subtree(await names.get(path));
      if (entries.length > 1 && !recursive) {
        throw new PercikError(
          'DIRECTORY_NOT_EMPTY',
          `The folder ${path} is not empty. Pass { recursive: true } to delete all that it holds.`,
        );
      }
      await names.remove(entries.filter((entry) => entry.path !== ROOT));
      return forgetFiles(records, entries);
    });
  }

  /** Keeps the blocks of files being written from being collected as orphans. */
  lease(fileIds: readonly string[], { renew }: { renew: boolean }): Promise<void> {
    return this.#store.write(async (records) => {
      for (const id of fileIds) {
        if (renew) await checkLease(records, id);
        await records.put(LEASE + id, { id, expires: Date.now() + LEASE_MILLIS });
      }
    });
  }

  release(fileIds: readonly string[]): Promise<unknown> {
    return this.#store.write((records) =>
      Promise.all(fileIds.map((id) => records.delete(LEASE + id))),
    );
  }

  /** Makes all the drafts appear at once. Returns the files that they replace. */
  commit(
    drafts: readonly Draft[],
    { overwrite = false, clears }: Replacing,
  ): Promise<FileRecord[]> {
    return this.#store.write(async (records) => {
      const names = new Namespace(records);
      const cleared = clears === undefined ? undefined : await names.find(clears);
      const replaced = cleared ? await names.subtree(cleared) : [];
      await names.remove(replaced);
      for (const { entry, file } of drafts) {
        const existing = await names.checkFree(entry.path, overwrite);
        if (existing) replaced.push(existing);
        await names.add(entry);
        if (!file) continue;
        await checkLease(records, file.id);
        await records.delete(LEASE + file.id);
        await records.put(FILE + file.id, file);
      }
      return forgetFiles(records, replaced);
    });
  }

  /** Ends the leases that have run out, and returns the ids of files stored or being written. */
  fileIdsInUse(): Promise<Set<string>> {
    return this.#store.write(async (records) => {
      const ids = new Set((await records.keys(FILE)).map((key) => key.slice(FILE.length)));
      for (const { id, expires } of await records.list<{ id: string; expires: number }>(LEASE)) {
        if (expires > Date.now()) ids.add(id);
        else await records.delete(LEASE + id);
      }
      return ids;
    });
  }

  dataNodes(): Promise<DataNodeInfo[]> {
    return this.#store.read(listNodes);
  }

  ensureDataNodes(count: number): Promise<void> {
    return this.#store.write(async (records) => {
      for (let known = (await records.keys(NODE)).length; known < count;) {
        const id = `node-${++known}`;
        await records.put(NODE + id, { id, live: true });
      }
    });
  }

  setLive(id: string, live: boolean): Promise<void> {
    return this.#store.write(async (records) => {
      const ids = (await listNodes(records)).map((node) => node.id);
      if (!ids.includes(id)) {
        const hint = suggest(String(id), ids);
        throw new PercikError('INVALID_ARGUMENT', `There is no data node "${id}". ${hint}`);
      }
      await records.put(NODE + id, { id, live });
    });
  }

  close(): void {
    this.#store.close();
  }
}

async function listNodes(records: Transaction): Promise<DataNodeInfo[]> {
  // Keys are in text order, so this puts node-10 after node-9.
  return (await records.list<DataNodeInfo>(NODE)).sort((a, b) => a.id.length - b.id.length);
}

async function checkLease(records: Transaction, fileId: string): Promise<void> {
  if (await records.get(LEASE + fileId)) return;
  throw new PercikError(
    'STORAGE_FAILED',
    'The write stood still for so long that it was given up, and nothing was stored. Try it again.',
  );
}

async function forgetFiles(records: Transaction, entries: readonly Entry[]): Promise<FileRecord[]> {
  const files: FileRecord[] = [];
  for (const id of entries.flatMap((entry) => entry.fileId ?? [])) {
    const file = await records.get<FileRecord>(FILE + id);
    if (file) files.push(file);
    await records.delete(FILE + id);
  }
  return files;
}
