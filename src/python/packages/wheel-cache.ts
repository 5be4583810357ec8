import { openDB } from 'idb';
import type { IDBPDatabase } from 'idb';

const DATABASE = 'percik-python-packages';
const WHEELS = 'wheels';

/** Where storage is denied or full, a package is only fetched again. */
async function withDatabase<T>(
  use: (database: IDBPDatabase) => Promise<T>,
): Promise<T | undefined> {
  try {
    const database = await openDB(DATABASE, 1, {
      upgrade: (empty) => void empty.createObjectStore(WHEELS),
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

/** A file that was fetched from Pyodide's distribution on an earlier visit. */
export async function cachedWheel(name: string, sha256: string): Promise<Blob | undefined> {
  const entry = await withDatabase<Entry | undefined>((database) => database.get(WHEELS, name));
  return entry?.sha256 === sha256 ? entry.content : undefined;
}

/** It takes the place of any other version of the package. */
export async function cacheWheel(name: string, entry: Entry): Promise<void> {
  await withDatabase((database) => database.put(WHEELS, entry, name));
}
