import { PercikError } from '../common/errors.ts';
import type { Store } from './store.ts';

export const RECORD = 'record:';
const VERSION = 1;

export interface StoredRecord<T = unknown> {
  readonly version: number;
  readonly key: string;
  /** Counts its writes. */
  readonly revision: number;
  readonly value: T;
}

export interface RecordChanges {
  /** The revision that each key must still have; 0 for one that must be absent. */
  readonly expected: ReadonlyMap<string, number>;
  /** Prefixes of keys that go, before the writes. */
  readonly cleared: readonly string[];
  /** `undefined` deletes. */
  readonly written: ReadonlyMap<string, unknown>;
}

function checked<Found extends StoredRecord | undefined>(record: Found): Found {
  if (!record || record.version === VERSION) return record;
  throw new PercikError(
    'UNSUPPORTED_FORMAT_VERSION',
    `The record ${record.key} was saved by a newer Percik. Reload the page to get that version.`,
  );
}

/** Small JSON values beside the names of files, for what is too fine-grained to be a file each. */
export class RecordStore {
  readonly #store: Store;

  constructor(store: Store) {
    this.#store = store;
  }

  async get(key: string): Promise<StoredRecord | undefined> {
    return checked(await this.#store.read((records) => records.get<StoredRecord>(RECORD + key)));
  }

  async list(prefix: string): Promise<StoredRecord[]> {
    return (await this.#store.read((records) => records.list<StoredRecord>(RECORD + prefix))).map(
      checked,
    );
  }

  /** Makes all the changes, or none if another writer came first. */
  commit({ expected, cleared, written }: RecordChanges): Promise<boolean> {
    return this.#store.write(async (records) => {
      const revisionOf = async (key: string): Promise<number> =>
        (await records.get<StoredRecord>(RECORD + key))?.revision ?? 0;
      for (const [key, revision] of expected)
        if ((await revisionOf(key)) !== revision) return false;
      for (const prefix of cleared)
        await Promise.all((await records.keys(RECORD + prefix)).map((key) => records.delete(key)));
      const write = async ([key, value]: [string, unknown]): Promise<void> =>
        value === undefined
          ? records.delete(RECORD + key)
          : records.put(RECORD + key, {
              version: VERSION,
              key,
              revision: (await revisionOf(key)) + 1,
              value,
            });
      await Promise.all([...written].map(write));
      return true;
    });
  }
}
