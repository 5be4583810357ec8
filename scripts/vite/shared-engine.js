// The page and the workers need nearly the same code, so the site holds it once: as one function, which
// the page calls and whose source text is the workers' script. The library must not do this, since
// its user's bundler may rewrite that function to call helpers that a worker does not have.
import { resolve } from 'node:path';
import { parse } from 'acorn';
import { normalizePath } from 'vite';

const SCRIPT = `${normalizePath(resolve('src/workers/main.ts'))}?lazy-script`;
const LISTEN = normalizePath(resolve('src/workers/listen.ts'));
const CHUNK = 'engine';

/** A module's code as the body of a function that returns its exports. */
function asBody(chunk, bundle) {
  const { code, fileName } = chunk;
  if (chunk.dynamicImports.length > 0)
    throw new Error(`${fileName} has an import(), which a worker cannot run.`);
  const { body: statements } = parse(code, { ecmaVersion: 'latest', sourceType: 'module' });
  const [imports, exported] = ['ImportDeclaration', 'ExportNamedDeclaration'].map((type) =>
    statements.filter((node) => node.type === type),
  );
  const edits = [
    ...exported.map((node) => [node, '']),
    ...imports.map((node) => {
      const other = Object.values(bundle).find((each) =>
        each.fileName.endsWith(node.source.value.slice(2)),
      );
      if (other.name !== 'rolldown-runtime')
        throw new Error(`${fileName} imports ${other.fileName}, which a worker cannot.`);
      const names = node.specifiers.map(({ imported, local }) => `${imported.name}:${local.name}`);
      return [node, `const{${names}}=(()=>{${asBody(other, bundle).body}})();`];
    }),
  ].sort(([a], [b]) => b.start - a.start);
  const body = edits.reduce(
    (text, [{ start, end }, put]) => text.slice(0, start) + put + text.slice(end),
    code,
  );
  const specifiers = exported.flatMap((node) => node.specifiers);
  return {
    names: specifiers.map((each) => each.exported.name),
    body: `${body}\nreturn{${specifiers.map((each) => `${each.exported.name}:${each.local.name}`)}}`,
  };
}

export function sharedEngine() {
  const modules = new Set();
  const group = { name: CHUNK, test: (id) => modules.has(id) };
  return {
    name: 'percik:shared-engine',
    apply: 'build',
    enforce: 'pre',
    config: () => ({
      build: { rolldownOptions: { output: { codeSplitting: { groups: [group] } } } },
    }),
    load: (id) =>
      id === SCRIPT
        ? `import { listen } from ${JSON.stringify(LISTEN)};
           if (!percikSource) listen();
           export default async () => percikSource;`
        : null,
    buildEnd() {
      modules.add(SCRIPT);
      for (const id of modules)
        for (const other of this.getModuleInfo(id).importedIds) modules.add(other);
    },
    generateBundle: {
      order: 'post',
      handler(_, bundle) {
        const chunk = Object.values(bundle).find(({ name }) => name === CHUNK);
        const { body, names } = asBody(chunk, bundle);
        chunk.code = `function percikEngine(percikSource){${body}}
const{${names.map((name, i) => `${name}:_${i}`)}}=percikEngine('"use strict";('+percikEngine+')()');
export{${names.map((name, i) => `_${i} as ${name}`)}};\n`;
      },
    },
  };
}
