import type { library as arrow } from './arrow.ts';
import type { library as excel } from './excel.ts';
import type { library as parquet } from './parquet.ts';

/** Heavy libraries, each built as a script of its own that a worker loads when it first needs it. */
export interface Extras {
  arrow: typeof arrow;
  excel: typeof excel;
  parquet: typeof parquet;
}

export type LoadExtra = <Name extends keyof Extras>(name: Name) => Promise<Extras[Name]>;

/** Where a script leaves its library. It is a global because the scripts share no modules. */
export function loadedExtras(): Partial<Extras> {
  return ((globalThis as { percikExtras?: Partial<Extras> }).percikExtras ??= {});
}
