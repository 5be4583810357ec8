import { PercikError } from '../common/errors.ts';
import { checkHolder } from '../common/lock.ts';
import type { Fence, Lease } from '../common/lock.ts';
import { movedEntry, replacingEntry } from './attributes.ts';
import { Namespace } from './namespace.ts';
import type { Entry } from './namespace.ts';
import { ROOT } from './paths.ts';
import { RECORD } from './record-store.ts';
import type { StoredRecord } from './record-store.ts';
import { listNodes, signatureOf } from './roster.ts';
import type { NodeRecord } from './roster.ts';
import type { Store, Transaction } from './store.ts';

export interface BlockRecord {
  readonly id: string;
  readonly size: number;
  readonly nodes: readonly string[];
  /** Nodes whose copy failed its checksum. One is kept until a sound copy can replace it. */
  readonly damaged?: readonly string[];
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
  /** Paths whose contents go at the moment that the drafts appear. */
  readonly clears?: readonly string[];
  /** Further changes for that same moment. */
  readonly alongside?: (records: Transaction) => Promise<void>;
}

/** A stored file, by name and by blocks. */
export interface Listing {
  readonly entry: Entry;
  readonly file: FileRecord;
}

export interface WriteLease {
  readonly id: string;
  readonly expires: number;
  /** The lock that the writing tab holds while it is open. */
  readonly tab?: string;
}

export const FILE = 'file:';
const LEASE = 'lease:';

export function fileIdOf(blockId: string): string {
  return blockId.slice(0, blockId.indexOf('-'));
}

export function indexOf(blockId: string): number {
  return Number(blockId.slice(blockId.indexOf('-') + 1));
}

/** For where no lock tells whether a writer lives. It is renewed each minute; the margin is for a frozen tab. */
const LEASE_MILLIS = 30 * 60_000;

/**
 * Names, block lists and leases. It remembers nothing between calls, and each call is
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
      for (const { source, path } of moves) await names.add(movedEntry(source, path));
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
  lease(
    fileIds: readonly string[],
    { renew, tab }: { renew: boolean; tab?: string },
  ): Promise<void> {
    return this.#store.write(async (records) => {
      for (const id of fileIds) {
        if (renew) await checkLease(records, id);
        await records.put(LEASE + id, { id, tab, expires: Date.now() + LEASE_MILLIS });
      }
    });
  }

  release(fileIds: readonly string[]): Promise<unknown> {
    return this.#store.write((records) =>
      Promise.all(fileIds.map((id) => records.delete(LEASE + id))),
    );
  }

  /** Makes all the drafts appear at once. Returns the files that they replace; or nothing, with no change made, if the data nodes are no longer as `nodeSignature` has them. */
  commit(
    drafts: readonly Draft[],
    { overwrite = false, clears = [], alongside }: Replacing,
    nodeSignature: string,
    fence?: Fence,
  ): Promise<FileRecord[] | undefined> {
    return this.#store.write(async (records) => {
      if (fence)
        checkHolder(
          (await records.get<StoredRecord<Lease>>(RECORD + fence.key))?.value,
          fence.holder,
        );
      if (signatureOf(await listNodes(records)) !== nodeSignature) return undefined;
      await alongside?.(records);
      const names = new Namespace(records);
      let replaced: Entry[] = [];
      for (const path of clears) {
        const cleared = await names.find(path);
        if (cleared) replaced = replaced.concat(await names.subtree(cleared));
      }
      await names.remove(replaced);
      // A backup brings names of its own.
      const earlier = new Map(
        clears.includes(ROOT) ? [] : replaced.map((entry) => [entry.path, entry]),
      );
      for (const { entry, file } of drafts) {
        const existing = await names.checkFree(entry.path, overwrite);
        if (existing) replaced.push(existing);
        await names.add(replacingEntry(entry, existing ?? earlier.get(entry.path)));
        if (!file) continue;
        await checkLease(records, file.id);
        await records.delete(LEASE + file.id);
        await records.put(FILE + file.id, file);
      }
      return forgetFiles(records, replaced);
    });
  }

  leases(): Promise<WriteLease[]> {
    return this.#store.read((records) => records.list<WriteLease>(LEASE));
  }

  /** The ids of files that are stored or being written. */
  fileIdsInUse(): Promise<Set<string>> {
    return this.#store.read(async (records) => {
      const keys = [...(await records.keys(FILE)), ...(await records.keys(LEASE))];
      return new Set(keys.map((key) => key.slice(key.indexOf(':') + 1)));
    });
  }

  /** The data nodes and every file at or beneath a path, as of one moment. */
  survey(path = ROOT): Promise<{ nodes: NodeRecord[]; listings: Listing[] }> {
    return this.#store.read(async (records) => ({
      nodes: await listNodes(records),
      listings: await listingsOf(records, await new Namespace(records).beneath(path)),
    }));
  }

  /** Records where blocks now are. Those of a file that has gone meanwhile are passed over. */
  async place(blocks: readonly BlockRecord[]): Promise<void> {
    if (blocks.length === 0) return;
    const placed = new Map(blocks.map((block) => [block.id, block]));
    await this.#store.write(async (records) => {
      for (const id of new Set(blocks.map((block) => fileIdOf(block.id)))) {
        const file = await records.get<FileRecord>(FILE + id);
        const moved = file?.blocks.map((block) => placed.get(block.id) ?? block);
        if (file) await records.put(FILE + id, { ...file, blocks: moved });
      }
    });
  }

  setReplication(path: string, replication: number): Promise<void> {
    return this.#store.write(async (records) => {
      const names = new Namespace(records);
      for (const entry of await names.beneath(path))
        if (!entry.isDirectory) await names.add({ ...entry, replication });
    });
  }
}

export function listingsOf(records: Transaction, entries: readonly Entry[]): Promise<Listing[]> {
  const files = entries.filter(({ isDirectory }) => !isDirectory);
  return Promise.all(
    files.map(async (entry) => ({
      entry,
      file: (await records.get(FILE + entry.fileId)) as FileRecord,
    })),
  );
}

async function checkLease(records: Transaction, fileId: string): Promise<void> {
  if (await records.get(LEASE + fileId)) return;
  throw new PercikError(
    'STORAGE_FAILED',
    'The name node gave this write up, because it stood still too long or the names were restored, and nothing was stored. Try it again.',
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
