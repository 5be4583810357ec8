// The page and the workers need nearly the same code, so the site holds it once: as one function, which
// the page calls and whose source text is the workers' script. The library must not do this, since
// its user's bundler may rewrite that function to call helpers that a worker does not have.
// What loads late is a second such function.
import { ENGINE_CHUNK, importedFrom, LATE_CHUNK, pathOf, treeshake } from './engine-chunks.js';
import { CORE_IN_WORKER, functionBody } from './function-body.js';

const SCRIPT = `${pathOf('src/workers/main.ts')}?lazy-script`;
const LISTEN = pathOf('src/workers/listen.ts');
const LATE = pathOf('src/workers/late.ts');
const LATE_SCRIPT = `${LATE}?lazy-script`;
const LATE_TEXT = `${LATE}?own-text`;
const APP = pathOf('src/ui/main.ts');

const VIRTUAL = new Map([
  [
    SCRIPT,
    `import { listen } from ${JSON.stringify(LISTEN)};
     if (!percikSource) listen();
     export default async () => percikSource;`,
  ],
  [LATE_SCRIPT, `export default async () => (await import(${JSON.stringify(LATE_TEXT)})).text();`],
  [LATE_TEXT, `import ${JSON.stringify(LATE)}; export const text = () => percikSource;`],
]);

/** One file, where the parts that it shares with later pages would each be a request. */
const FIRST_PAGE = { name: 'start', tags: ['$initial'], includeDependenciesRecursively: false };

function exporting(names, call) {
  return `const{${names.map((name, i) => `${name}:_${i}`)}}=${call};
export{${names.map((name, i) => `_${i} as ${name}`)}};\n`;
}

export function sharedEngine() {
  const chunks = new Map();
  const groups = [ENGINE_CHUNK, LATE_CHUNK].map((name) => ({
    name,
    test: (id) => chunks.get(id) === name,
    includeDependenciesRecursively: false,
  }));
  return {
    name: 'percik:shared-engine',
    apply: 'build',
    enforce: 'pre',
    config: () => ({
      build: {
        rolldownOptions: {
          preserveEntrySignatures: false,
          treeshake,
          output: { codeSplitting: { groups: [...groups, FIRST_PAGE] } },
        },
      },
    }),
    load: (id) => VIRTUAL.get(id) ?? null,
    buildEnd() {
      const atStart = importedFrom(this, APP);
      for (const id of importedFrom(this, LATE_TEXT, []))
        chunks.set(id, atStart.has(id) ? ENGINE_CHUNK : LATE_CHUNK);
      for (const id of importedFrom(this, SCRIPT)) chunks.set(id, ENGINE_CHUNK);
    },
    generateBundle: {
      order: 'post',
      handler(_, bundle) {
        const [engine, late] = [ENGINE_CHUNK, LATE_CHUNK].map((wanted) =>
          Object.values(bundle).find(
            ({ name, moduleIds }) =>
              name === wanted && moduleIds.some((id) => chunks.get(id) === wanted),
          ),
        );
        const [own, later] = [engine, late].map((chunk) => functionBody(chunk, bundle));
        engine.code = `function percikEngine(percikSource){${own.body}}
${exporting(own.names, `percikEngine('"use strict";${CORE_IN_WORKER}=('+percikEngine+')()')`)}`;
        late.code = `import*as core from${JSON.stringify(`./${engine.fileName.split('/').at(-1)}`)};
function percikLate(percikCore,percikSource){${later.body}}
${exporting(later.names, `percikLate(core,'"use strict";('+percikLate+')(${CORE_IN_WORKER})')`)}`;
      },
    },
  };
}
