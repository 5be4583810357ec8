import { invalidArgument } from '../common/arguments.ts';
import { PercikError } from '../common/errors.ts';
import { suggest } from '../common/suggest.ts';
import { describeJs } from '../engine/types/values/from-js.ts';
import type { RecordChanges, RecordStore } from '../storage/record-store.ts';

/** Where tracking and the registry keep their files. */
export const OPS_FOLDER = '/.percik';

export interface RecordTransaction {
  get<T>(key: string): Promise<T | undefined>;
  /** `undefined` deletes. */
  put(key: string, value: unknown): void;
  clear(prefix: string): void;
}

/** A key, or with an empty last part a prefix, in which no name can pass for two parts. */
export function keyOf(...parts: readonly (string | number)[]): string {
  return parts
    .map((part) =>
      typeof part === 'number'
        ? String(part).padStart(10, '0')
        : part.replaceAll('%', '%25').replaceAll('/', '%2F'),
    )
    .join('/');
}

export function checkName(what: string, name: unknown): string {
  if (typeof name === 'string' && name.trim() && name.length <= 250) return name;
  throw invalidArgument(
    `${what} cannot be ${describeJs(name)}. Give some text, of at most 250 characters.`,
  );
}

export function notFound(what: string, name: unknown, known: readonly string[]): PercikError {
  return new PercikError(
    'NOT_FOUND',
    `There is no ${what} "${String(name)}". ${known.length > 0 ? suggest(String(name), known) : 'None has been made yet.'}`,
  );
}

/** The workspace's records, with transactions that hold across tabs, and word of their changes. */
export class Records {
  readonly #store: Pick<RecordStore, 'get' | 'list' | 'commit'>;
  readonly #channel: BroadcastChannel;
  readonly #listeners = new Set<(keys: readonly string[]) => void>();
  #queue: Promise<unknown> = Promise.resolve();
  #isClosed = false;

  constructor(store: Pick<RecordStore, 'get' | 'list' | 'commit'>, workspace: string) {
    this.#store = store;
    this.#channel = new BroadcastChannel(`percik/${workspace}`);
    this.#channel.onmessage = ({ data }: MessageEvent<string[]>) => this.#tell(data);
  }

  /** Like `list`, it sees every transaction that was asked for before it. */
  async get<T>(key: string): Promise<T | undefined> {
    await this.#queue;
    return (await this.#store.get(key))?.value as T | undefined;
  }

  async list<T>(prefix: string): Promise<T[]> {
    await this.#queue;
    return (await this.#store.list(prefix)).map(({ value }) => value as T);
  }

  /** `work` is run again if another tab changes what it read, so it may use nothing but its argument. */
  transact<T>(work: (records: RecordTransaction) => T | Promise<T>): Promise<T> {
    const result = this.#queue.then(() => this.#attempt(work));
    this.#queue = result.catch(() => undefined);
    return result;
  }

  /** Calls the listener after a change, in any tab, to a key with one of the prefixes. */
  watch(prefixes: readonly string[], listener: () => void): () => void {
    const filter = (keys: readonly string[]): void => {
      if (
        keys.some((key) =>
          prefixes.some((prefix) => key.startsWith(prefix) || prefix.startsWith(key)),
        )
      )
        listener();
    };
    this.#listeners.add(filter);
    return () => this.#listeners.delete(filter);
  }

  /** An empty key stands for all. */
  announce(keys: readonly string[]): void {
    if (!this.#isClosed) this.#channel.postMessage(keys);
    this.#tell(keys);
  }

  close(): void {
    this.#isClosed = true;
    this.#channel.close();
  }

  #tell(keys: readonly string[]): void {
    for (const listener of [...this.#listeners]) queueMicrotask(() => listener(keys));
  }

  async #attempt<T>(work: (records: RecordTransaction) => T | Promise<T>): Promise<T> {
    const changes = {
      expected: new Map<string, number>(),
      cleared: [] as string[],
      written: new Map<string, unknown>(),
    } satisfies RecordChanges;
    const result = await work({
      get: async <V>(key: string) => {
        if (changes.written.has(key)) return changes.written.get(key) as V;
        const record = await this.#store.get(key);
        if (!changes.expected.has(key)) changes.expected.set(key, record?.revision ?? 0);
        return record?.value as V | undefined;
      },
      put: (key, value) => changes.written.set(key, value),
      clear: (prefix) => changes.cleared.push(prefix),
    });
    const keys = [...changes.cleared, ...changes.written.keys()];
    if (keys.length === 0) return result;
    if (!(await this.#store.commit(changes))) return this.#attempt(work);
    this.announce(keys);
    return result;
  }
}
