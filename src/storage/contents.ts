import { PercikError } from '../common/errors.ts';
import type { JobOptions } from '../common/job-options.ts';
import { listingsOf } from './name-node.ts';
import { Namespace } from './namespace.ts';
import { normalizePath, ROOT } from './paths.ts';
import { readBlob } from './read-blob.ts';
import { RECORD } from './record-store.ts';
import type { StoredRecord } from './record-store.ts';
import type { Transaction } from './store.ts';
import type { Attributes, FileStatus, StoredFile } from './types.ts';
import type { Workspace } from './workspace.ts';
import { writeFiles } from './write-files.ts';

/** All that a workspace holds. `Bytes` stands for a file's bytes, which a folder lacks. */
export interface Contents<Bytes> {
  readonly entries: readonly (FileStatus & {
    readonly bytes?: Bytes;
    readonly attributes?: Attributes;
  })[];
  readonly records: readonly StoredRecord[];
}

export interface BackupOptions extends JobOptions {
  /** Lets the backup leave out files that cannot be read, and is told their paths if there are any. */
  readonly onMissing?: (paths: readonly string[]) => unknown;
}

export interface RestoreOptions extends JobOptions {
  /** Is told which files the backup left out, if any, before anything changes. It may throw to refuse. */
  readonly onMissing?: (paths: readonly string[]) => unknown;
  /** Lets the backup take the place of what the workspace holds. */
  readonly replace?: boolean;
}

export function contentsOf({ store }: Workspace): Promise<Contents<StoredFile>> {
  return store.read(async (records) => {
    const entries = await new Namespace(records).beneath(ROOT);
    const files = new Map(
      (await listingsOf(records, entries)).map(({ entry, file }) => [entry, file]),
    );
    return {
      records: await records.list<StoredRecord>(RECORD),
      entries: entries.map((entry) => {
        const [{ fileId, ...status }, file] = [entry, files.get(entry)];
        return {
          ...status,
          bytes: file && {
            id: file.id,
            blockSize: file.blockSize,
            path: entry.path,
            size: entry.size,
          },
        };
      }),
    };
  });
}

async function checkEmpty(records: Transaction): Promise<void> {
  const held = [...(await new Namespace(records).children(ROOT)), ...(await records.keys(RECORD))];
  if (held.length === 0) return;
  throw new PercikError(
    'PATH_EXISTS',
    'This workspace is not empty, and has been left as it is. Restore with { replace: true } to give up what it holds, or into a workspace of another name.',
  );
}

/** Stores all the files, and then swaps the whole workspace in one transaction. */
export async function replaceContents(
  workspace: Workspace,
  { entries, records }: Contents<Blob>,
  { replace, ...options }: RestoreOptions,
): Promise<void> {
  if (!replace) await workspace.store.read(checkEmpty);
  const { blockSize } = workspace.options;
  const creations = entries.map(({ path, modified, replication, attributes, bytes }) => ({
    path: normalizePath(path),
    modified,
    attributes,
    content: bytes && {
      size: bytes.size,
      blockSize,
      replication,
      read: readBlob.bind(null, bytes, path),
    },
  }));
  // A folder must come before what it holds.
  creations.sort((a, b) => a.path.length - b.path.length);
  async function alongside(stored: Transaction): Promise<void> {
    if (!replace) await checkEmpty(stored);
    await Promise.all((await stored.keys(RECORD)).map((key) => stored.delete(key)));
    await Promise.all(records.map((record) => stored.put(RECORD + record.key, record)));
  }
  await writeFiles(workspace, creations, { ...options, clears: [ROOT], alongside });
}
