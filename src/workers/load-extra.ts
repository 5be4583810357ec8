import { loadedExtras } from '../engine/extras/extras.ts';
import type { Extras, LoadExtra } from '../engine/extras/extras.ts';

declare function importScripts(url: string): void;

/** Gives the text of a script. Only the page can fetch that, since a worker's own address is a blob. */
export type ExtraSource = (name: keyof Extras) => Promise<string>;

export function extraLoader(sourceOf: ExtraSource): LoadExtra {
  const loaded = loadedExtras();
  return async (name) => {
    const source = loaded[name] ? '' : await sourceOf(name);
    if (!loaded[name]) {
      const url = URL.createObjectURL(new Blob([source], { type: 'text/javascript' }));
      importScripts(url);
      URL.revokeObjectURL(url);
    }
    return loaded[name] as Extras[typeof name];
  };
}
