import type { Store, Transaction } from './store.ts';

/** Stands in where the browser refuses IndexedDB. */
export class MemoryStore implements Store {
  readonly #values = new Map<string, unknown>();
  #queue: Promise<unknown> = Promise.resolve();

  read<T>(work: (transaction: Transaction) => Promise<T>): Promise<T> {
    return this.write(work);
  }

  write<T>(work: (transaction: Transaction) => Promise<T>): Promise<T> {
    const result = this.#queue.then(() => this.#transact(work));
    this.#queue = result.catch(() => undefined);
    return result;
  }

  close(): void {
    this.#values.clear();
  }

  async #transact<T>(work: (transaction: Transaction) => Promise<T>): Promise<T> {
    const values = this.#values;
    const earlier = new Map<string, unknown>();
    const assign = (key: string, value: unknown): void => {
      if (value === undefined) values.delete(key);
      else values.set(key, value);
    };
    const change = async (key: string, value?: unknown): Promise<void> => {
      if (!earlier.has(key)) earlier.set(key, values.get(key));
      assign(key, value);
    };
    const keys = (prefix: string): string[] =>
      [...values.keys()].filter((key) => key.startsWith(prefix)).sort();
    try {
      return await work({
        get: async <V>(key: string) => values.get(key) as V | undefined,
        list: async <V>(prefix: string) => keys(prefix).map((key) => values.get(key) as V),
        keys: async (prefix) => keys(prefix),
        put: change,
        delete: change,
        clear: async () => void (await Promise.all(keys('').map((key) => change(key)))),
      });
    } catch (error) {
      for (const [key, value] of earlier) assign(key, value);
      throw error;
    }
  }
}
