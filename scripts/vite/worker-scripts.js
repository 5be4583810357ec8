// The workers' script and its late part, for every build but the site's. They are built together,
// so that the late part uses the modules of the first and not copies of them.
import { build } from 'vite';
import { assemblyScript } from './assemblyscript.js';
import { ENGINE_CHUNK, importedFrom, LATE_CHUNK, pathOf, treeshake } from './engine-chunks.js';
import { CORE_IN_WORKER, functionBody } from './function-body.js';

const MAIN = pathOf('src/workers/main.ts');
const LATE = pathOf('src/workers/late.ts');

export const WORKER_ENTRIES = [MAIN, LATE];

/** Each entry's script, with the modules that it is made of. */
export async function bundleWorkerScripts() {
  let engineModules;
  const findEngine = {
    name: 'percik:find-engine',
    buildEnd() {
      engineModules = importedFrom(this, MAIN);
    },
  };
  const { output } = await build({
    configFile: false,
    publicDir: false,
    logLevel: 'warn',
    plugins: [assemblyScript(), findEngine],
    build: {
      write: false,
      target: 'es2022',
      // Readable names make profiles of the workers useful.
      minify: !process.env.PERCIK_PROFILE,
      rolldownOptions: {
        input: { [ENGINE_CHUNK]: MAIN, [LATE_CHUNK]: LATE },
        treeshake,
        checks: { pluginTimings: false },
        output: {
          codeSplitting: {
            groups: [
              {
                name: ENGINE_CHUNK,
                test: (id) => engineModules.has(id),
                includeDependenciesRecursively: false,
              },
            ],
          },
        },
      },
    },
  });
  const scriptOf = (entry, wrap) => {
    const chunk = output.find(({ moduleIds }) => moduleIds.includes(entry));
    const code = `"use strict";${wrap(functionBody(chunk, output).body)}`;
    return [entry, { code, moduleIds: chunk.moduleIds }];
  };
  return new Map([
    scriptOf(MAIN, (body) => `${CORE_IN_WORKER}=(()=>{${body}})()`),
    scriptOf(LATE, (body) => `(percikCore=>{${body}})(${CORE_IN_WORKER})`),
  ]);
}
