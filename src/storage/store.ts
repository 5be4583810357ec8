export interface Transaction {
  get<T>(key: string): Promise<T | undefined>;
  /** The values whose keys start with `prefix`, in key order. */
  list<T>(prefix: string): Promise<T[]>;
  keys(prefix: string): Promise<string[]>;
  put(key: string, value: unknown): Promise<void>;
  delete(key: string): Promise<void>;
  clear(): Promise<void>;
}

/**
 * An ordered key-value database. `work` may await nothing but its own transaction, which IndexedDB
 * would otherwise commit early. A write that throws changes nothing.
 */
export interface Store {
  read<T>(work: (transaction: Transaction) => Promise<T>): Promise<T>;
  write<T>(work: (transaction: Transaction) => Promise<T>): Promise<T>;
  close(): void;
}

export type OpenStore = (name: string) => Promise<Store>;
