import { internalError } from '../common/errors.ts';
import { loadedExtras } from '../engine/runtime/extras/extras.ts';
import type { Extras, LoadExtra, PythonHost } from '../engine/runtime/extras/extras.ts';

declare function importScripts(url: string): void;

/** Gives the text of a script. Only the page can fetch that, since a worker's own address is a blob. */
export type ExtraSource = (name: keyof Extras) => Promise<string>;

function runScript(source: string): void {
  const url = URL.createObjectURL(new Blob([source], { type: 'text/javascript' }));
  try {
    importScripts(url);
  } catch (error) {
    if ((error as Error).name !== 'NetworkError') throw error;
    // On file://, WebKit does not let a worker load its own blob.
    importScripts(`data:text/javascript;charset=utf-8,${encodeURIComponent(source)}`);
  } finally {
    URL.revokeObjectURL(url);
  }
}

export function extraLoader(sourceOf: ExtraSource, pythonHost?: PythonHost): LoadExtra {
  const loaded = loadedExtras();
  return async (name) => {
    if (name === 'python' && !pythonHost)
      throw internalError('Python was needed off the executors');
    const source = loaded[name] ? '' : await sourceOf(name);
    if (!loaded[name]) runScript(source);
    if (name === 'python' && pythonHost) await loaded.python?.resume(pythonHost);
    return loaded[name] as Extras[typeof name];
  };
}
