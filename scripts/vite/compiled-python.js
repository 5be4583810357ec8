// Compiling is most of what Python does as it starts, so the build does that beforehand, with Pyodide itself.
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { cached } from './build-cache.js';

const ID = 'virtual:compiled-python';
const COMPILER = 'scripts/vite/compile_python.py';
const PYODIDE = 'node_modules/pyodide/package.json';
const SOURCE = 'python';
const PACKAGE_PATH = '/lib/percik.zip';
const MOUNT = '/source';
const OUTPUT = '/tmp/compiled.zip';

let compiler;

async function startCompiler() {
  const { loadPyodide } = await import('pyodide');
  const pyodide = await loadPyodide();
  pyodide.FS.mkdir(MOUNT);
  pyodide.FS.mount(pyodide.FS.filesystems.NODEFS, { root: resolve(SOURCE) }, MOUNT);
  pyodide.runPython(readFileSync(COMPILER, 'utf8'));
  return pyodide;
}

async function compiled(functionName, args, sources) {
  const zip = await cached(functionName, [COMPILER, PYODIDE, ...sources], async () => {
    const pyodide = await (compiler ??= startCompiler());
    pyodide.globals.get(functionName)(OUTPUT, ...args);
    return pyodide.FS.readFile(OUTPUT);
  });
  return zip.toString('base64');
}

/** Provides the module that `src/build-imports.d.ts` describes. */
export function compiledPython() {
  return {
    name: 'percik:compiled-python',
    resolveId: (id) => (id === ID ? `\0${ID}` : null),
    async load(id) {
      if (id !== `\0${ID}`) return null;
      const sources = readdirSync(SOURCE, { recursive: true })
        .filter((name) => name.endsWith('.py'))
        .map((name) => join(SOURCE, name))
        .sort();
      for (const source of sources) this.addWatchFile(resolve(source));
      const zips = {
        '/lib/start-up.zip': await compiled('compile_start_up_modules', [], []),
        [PACKAGE_PATH]: await compiled('compile_folder', [MOUNT, PACKAGE_PATH], sources),
      };
      const { version } = JSON.parse(readFileSync(PYODIDE, 'utf8'));
      const sha256 = createHash('sha256')
        .update(JSON.stringify([version, zips]))
        .digest('hex');
      return `export const pyodideVersion = ${JSON.stringify(version)};
export const sha256 = ${JSON.stringify(sha256)};
export const zips = ${JSON.stringify(zips)};`;
    },
  };
}
