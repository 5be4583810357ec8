import type { library as algebra } from './algebra.ts';
import type { library as archives } from './archives.ts';
import type { library as arrow } from './arrow.ts';
import type { library as english } from './english.ts';
import type { library as excel } from './excel.ts';
import type { library as parquet } from './parquet.ts';

/** What an executor does for its Python. */
export interface PythonHost {
  /** Opens a line to the page, which has Python's files. */
  connect(): Promise<MessagePort>;
  /** Told as each call to Python begins and ends. */
  onBusy(isBusy: boolean): void;
}

/** An executor's Python. Steps reach it through `callPython`. */
export interface TaskPython {
  call(entry: string, args: readonly unknown[]): { isSuspended: boolean; value: unknown };
  /** Settles once a call that was suspended can be made again. The first always is, until Python has started. */
  resume(host: PythonHost): Promise<unknown>;
  heapBytes(): number;
}

/** Heavy libraries, each built as a script of its own that a worker loads when it first needs it. */
export interface Extras {
  algebra: typeof algebra;
  archives: typeof archives;
  arrow: typeof arrow;
  english: typeof english;
  excel: typeof excel;
  /** The engine's own rarer parts, which install themselves. */
  late: true;
  parquet: typeof parquet;
  python: TaskPython;
}

export type LoadExtra = <Name extends keyof Extras>(name: Name) => Promise<Extras[Name]>;

/** Where a script leaves its library. It is a global because the scripts share no modules. */
export function loadedExtras(): Partial<Extras> {
  return ((globalThis as { percikExtras?: Partial<Extras> }).percikExtras ??= {});
}

export class ExtraNeeded extends Error {
  constructor(readonly extra: keyof Extras) {
    super(`The ${extra} library is not loaded`);
  }
}

/** For code that cannot wait, such as an expression. Its step is run again once the library is there. */
export function requireExtra<Name extends keyof Extras>(name: Name): Extras[Name] {
  const library = loadedExtras()[name];
  if (library) return library;
  throw new ExtraNeeded(name);
}

let canFetchLate = false;

/** For a worker, which can start its work again once it has fetched the rarer parts. */
export function fetchLateOnDemand(): void {
  canFetchLate = true;
}

/** Call this before saying that a name is unknown, since the rarer parts may know it. */
export function requireLate(): void {
  if (canFetchLate) requireExtra('late');
}

/** Runs `work` again after loading each library that it turns out to need. */
export async function withExtras<T>(load: LoadExtra, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof ExtraNeeded)) throw error;
    await load(error.extra);
    return withExtras(load, work);
  }
}
