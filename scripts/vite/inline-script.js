import { isAbsolute } from 'node:path';
import { build } from 'vite';
import { assemblyScript } from './assemblyscript.js';

const SUFFIX = '?script';

/**
 * Turns `import source from './worker.ts?script'` into the text of one classic script. Unlike
 * Vite's inline workers it is the same in development, tests and builds, and its blob URL can
 * start any number of workers.
 */
export function inlineScript() {
  return {
    name: 'percik:inline-script',
    enforce: 'pre',
    async load(id) {
      if (!id.endsWith(SUFFIX)) return null;
      const [{ output }] = await build({
        configFile: false,
        publicDir: false,
        logLevel: 'warn',
        plugins: [assemblyScript()],
        build: {
          write: false,
          rolldownOptions: { checks: { pluginTimings: false } },
          target: 'es2022',
          // Readable names make profiles of the workers useful.
          minify: !process.env.PERCIK_PROFILE,
          lib: { entry: id.slice(0, -SUFFIX.length), formats: ['iife'], name: 'percik' },
        },
      });
      const [{ code, moduleIds }] = output;
      for (const file of moduleIds.filter(isAbsolute)) this.addWatchFile(file.split('?')[0]);
      return `export default ${JSON.stringify(code)};`;
    },
  };
}
