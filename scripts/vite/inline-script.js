import { basename, isAbsolute } from 'node:path';
import { build } from 'vite';
import { assemblyScript } from './assemblyscript.js';
import { compiledPython } from './compiled-python.js';
import { lazyText } from './side-scripts.js';
import { bundleWorkerScripts, WORKER_ENTRIES } from './worker-scripts.js';

const SUFFIX = '?script';
const LAZY_SUFFIX = '?lazy-script';

async function bundle(entry) {
  const [{ output }] = await build({
    configFile: false,
    publicDir: false,
    logLevel: 'warn',
    plugins: [assemblyScript(), compiledPython()],
    build: {
      write: false,
      rolldownOptions: { checks: { pluginTimings: false } },
      target: 'es2022',
      minify: !process.env.PERCIK_PROFILE,
      lib: { entry, formats: ['iife'], name: 'percik' },
    },
  });
  return output[0];
}

/** The site is built in three forms, from the same scripts. */
const bundled = new Map();

function once(key, make) {
  if (!bundled.has(key)) bundled.set(key, make());
  return bundled.get(key);
}

export async function scriptOf(entry) {
  if (!WORKER_ENTRIES.includes(entry)) return once(entry, () => bundle(entry));
  return (await once(WORKER_ENTRIES, bundleWorkerScripts)).get(entry);
}

/**
 * Turns `import source from './worker.ts?script'` into the text of one classic script. Unlike
 * Vite's inline workers it is the same in development, tests and builds, and its blob URL can
 * start any number of workers. With `?lazy-script`, the import is a function that fetches that text.
 */
export function inlineScript() {
  let mode;
  return {
    name: 'percik:inline-script',
    enforce: 'pre',
    configResolved: (config) => void (mode = config.mode),
    watchChange: () => bundled.clear(),
    async load(id) {
      const [entry, isLazy] = [id.split('?')[0], id.endsWith(LAZY_SUFFIX)];
      if (!isLazy && !id.endsWith(SUFFIX)) return null;
      if (isLazy && mode !== 'widget')
        return `export default async () => (await import(${JSON.stringify(entry + SUFFIX)})).default;`;
      const { code, moduleIds } = await scriptOf(entry);
      for (const file of moduleIds.filter(isAbsolute)) this.addWatchFile(file.split('?')[0]);
      return `export default ${isLazy ? lazyText(this, basename(entry, '.ts'), code) : JSON.stringify(code)};`;
    },
  };
}
