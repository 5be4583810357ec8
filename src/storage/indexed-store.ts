import { openDB } from 'idb';
import type { IDBPDatabase } from 'idb';
import { PercikError } from '../common/errors.ts';
import type { Store, Transaction } from './store.ts';

/** The version of every database of a workspace. `docs/storage.md` describes the format. */
const FORMAT_VERSION = 1;
const RECORDS = 'records';

export class IndexedStore implements Store {
  readonly #name: string;
  #connection: Promise<IDBPDatabase> | undefined;

  private constructor(name: string) {
    this.#name = name;
  }

  static async open(name: string): Promise<Store> {
    const store = new IndexedStore(name);
    await store.#connect().catch(rethrow);
    return store;
  }

  read<T>(work: (transaction: Transaction) => Promise<T>): Promise<T> {
    return this.#transact('readonly', work).catch(rethrow);
  }

  write<T>(work: (transaction: Transaction) => Promise<T>): Promise<T> {
    return this.#transact('readwrite', work).catch(rethrow);
  }

  close(): void {
    this.#connection?.then((database) => database.close(), ignore);
    this.#connection = undefined;
  }

  /** Connects again after the browser, or an upgrade in another tab, has closed the database. */
  async #connect(): Promise<IDBPDatabase> {
    try {
      return await (this.#connection ??= openDB(this.#name, FORMAT_VERSION, {
        upgrade: (database) => void database.createObjectStore(RECORDS),
        blocking: () => this.close(),
        terminated: () => this.close(),
      }));
    } catch (error) {
      this.#connection = undefined;
      throw error;
    }
  }

  async #transact<T>(
    mode: 'readonly' | 'readwrite',
    work: (transaction: Transaction) => Promise<T>,
  ): Promise<T> {
    const transaction = (await this.#connect()).transaction(RECORDS, mode as 'readwrite');
    const { store, done } = transaction;
    done.catch(ignore);
    const worked = work({
      get: (key) => store.get(key),
      list: (prefix) => store.getAll(startingWith(prefix)),
      keys: (prefix) => store.getAllKeys(startingWith(prefix)) as Promise<string[]>,
      put: async (key, value) => void (await store.put(value, key)),
      delete: (key) => store.delete(key),
      clear: () => store.clear(),
    });
    const result = await worked.catch((error: unknown) => {
      if (transaction.error) throw transaction.error;
      try {
        transaction.abort();
      } catch {
        // The browser has ended it already.
      }
      throw error;
    });
    // A full quota may show only at commit.
    await done;
    return result;
  }
}

function ignore(): void {}

function startingWith(prefix: string): IDBKeyRange {
  const next = String.fromCharCode(prefix.charCodeAt(prefix.length - 1) + 1);
  return IDBKeyRange.bound(prefix, prefix.slice(0, -1) + next, false, true);
}

function rethrow(cause: unknown): never {
  if (cause instanceof PercikError) throw cause;
  const { name, message } = cause as Error;
  if (name === 'QuotaExceededError') {
    throw new PercikError(
      'QUOTA_EXCEEDED',
      'The browser has no more room for this site, so nothing was stored. ' +
        'Delete files that you no longer need, or free some disk space.',
      { cause },
    );
  }
  if (name === 'VersionError') {
    throw new PercikError(
      'UNSUPPORTED_FORMAT_VERSION',
      'This workspace was written by a newer Percik, and has been left as it is. ' +
        'Reload the page to get that version, or start with another workspace name.',
      { cause },
    );
  }
  throw new PercikError(
    'STORAGE_FAILED',
    `The browser's storage failed (${name}: ${message}). Reload the page and try again.`,
    { cause },
  );
}
