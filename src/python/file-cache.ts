// Nothing here is a user's data, so it has no place in a workspace or a backup.
import { openDB } from 'idb';
import type { IDBPDatabase } from 'idb';

const DATABASE = 'percik-python';
const FILES = 'files';

/** Where storage is denied or full, a file is only fetched or made again. */
async function withDatabase<T>(
  use: (database: IDBPDatabase) => Promise<T>,
): Promise<T | undefined> {
  try {
    const database = await openDB(DATABASE, 1, {
      upgrade: (empty) => void empty.createObjectStore(FILES),
    });
    return await use(database).finally(() => database.close());
  } catch {
    return undefined;
  }
}

interface Entry {
  readonly sha256: string;
  readonly content: Blob;
}

/** A package or a snapshot that was kept on an earlier visit. */
export async function cachedFile(name: string, sha256: string): Promise<Blob | undefined> {
  const entry = await withDatabase<Entry | undefined>((database) => database.get(FILES, name));
  return entry?.sha256 === sha256 ? entry.content : undefined;
}

/** It takes the place of any other version of that name. */
export async function cacheFile(name: string, entry: Entry): Promise<void> {
  await withDatabase((database) => database.put(FILES, entry, name));
}
