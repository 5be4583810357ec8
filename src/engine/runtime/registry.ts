import { internalError } from '../../common/errors.ts';

/**
 * Code cannot cross a thread, so it travels by name. The page and the workers load the same
 * modules, and each module registers what it defines as it loads.
 */
export class Registry<Entry extends { readonly name: string }> {
  readonly #entries = new Map<string, Entry>();

  add<Added extends Entry>(entry: Added): Added {
    if (this.#entries.has(entry.name)) throw internalError(`"${entry.name}" is defined twice`);
    this.#entries.set(entry.name, entry);
    return entry;
  }

  get(name: string): Entry {
    const entry = this.#entries.get(name);
    if (!entry) throw internalError(`"${name}" is not loaded in this thread`);
    return entry;
  }
}
