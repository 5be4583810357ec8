import { internalError } from '../../common/errors.ts';
import { requireLate } from './extras/extras.ts';

/** Code cannot cross a thread, so it travels by name. Each thread installs the same lists. */
export class Registry<Entry extends { readonly name: string }> {
  readonly #entries = new Map<string, Entry>();
  readonly #kind: string;
  readonly #list: string;

  /** `list` says where an entry of this `kind` belongs, for whoever forgot to put it there. */
  constructor(kind: string, list: string) {
    this.#kind = kind;
    this.#list = list;
  }

  /** Installing an entry again does nothing. */
  install(entries: readonly Entry[]): void {
    for (const entry of entries) {
      if ((this.#entries.get(entry.name) ?? entry) !== entry)
        throw internalError(`The ${this.#kind} "${entry.name}" is defined twice`);
      this.#entries.set(entry.name, entry);
    }
  }

  get(name: string): Entry {
    const entry = this.#entries.get(name);
    if (entry) return entry;
    requireLate();
    throw internalError(`The ${this.#kind} "${name}" is not installed: add it to ${this.#list}`);
  }
}
