import type { library as algebra } from './algebra.ts';
import type { library as archives } from './archives.ts';
import type { library as arrow } from './arrow.ts';
import type { library as english } from './english.ts';
import type { library as excel } from './excel.ts';
import type { library as parquet } from './parquet.ts';

/** Heavy libraries, each built as a script of its own that a worker loads when it first needs it. */
export interface Extras {
  algebra: typeof algebra;
  archives: typeof archives;
  arrow: typeof arrow;
  english: typeof english;
  excel: typeof excel;
  parquet: typeof parquet;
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
