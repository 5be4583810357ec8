import { randomId } from '../common/ids.ts';
import { withLease } from '../common/lock.ts';
import type { ChangeLease, Lease } from '../common/lock.ts';
import { UPKEEP } from './fenced-store.ts';
import type { Store } from './store.ts';

/** How the tabs on one workspace take turns, and tell which of them are still open. */
export class TabLocks {
  /** The lock that this tab holds for as long as it is open; absent where there are no locks. */
  self: string | undefined;
  readonly #locks: LockManager | undefined;
  readonly #prefix: string;
  readonly #store: Store;
  readonly #closed: AbortSignal;
  #queue: Promise<unknown> = Promise.resolve();

  constructor(workspace: string, store: Store, persistent: boolean, closed: AbortSignal) {
    this.#locks = persistent ? globalThis.navigator?.locks : undefined;
    this.#prefix = `percik/${workspace}/storage/`;
    this.#store = store;
    this.#closed = closed;
  }

  enter(): Promise<unknown> {
    const name = this.#prefix + randomId(2);
    const closing = new Promise((resolve) => this.#closed.addEventListener('abort', resolve));
    return new Promise((resolve) => {
      const hold = (): Promise<unknown> => {
        resolve((this.self = name));
        return closing;
      };
      (this.#locks?.request(name, hold) ?? Promise.reject()).catch(resolve);
    });
  }

  /** The `self` of each open tab, or undefined where that cannot be known. */
  async openTabs(): Promise<Set<string | undefined> | undefined> {
    const state = this.self ? await this.#locks?.query() : undefined;
    return state && new Set(state.held?.map(({ name }) => name));
  }

  /** Runs `work` in one tab at a time. Under a lease, which can be lost, it is told the holder. */
  upkeep<T>(work: (holder?: string) => Promise<T>): Promise<T> {
    const signal = this.#closed;
    const result = this.#queue.then(() =>
      this.self && this.#locks
        ? this.#locks.request(this.#prefix + UPKEEP, { signal }, () => work())
        : withLease(this.#changeLease, signal, ({ holder }) => work(holder)),
    );
    this.#queue = result.catch(() => undefined);
    return result as Promise<T>;
  }

  readonly #changeLease: ChangeLease = (change) =>
    this.#store.write(async (records) => {
      const changed = change(await records.get<Lease>(UPKEEP));
      if (changed) await records.put(UPKEEP, changed);
      return changed !== undefined;
    });
}
