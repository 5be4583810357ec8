// A classic script cannot import. So a chunk becomes a function that returns its exports, and that is
// given those of the engine's chunk as `percikCore`.
import { parse } from 'acorn';
import { ENGINE_CHUNK } from './engine-chunks.js';

/** Where a worker keeps the engine's exports, for the late script. */
export const CORE_IN_WORKER = 'self.percikCore';

function importedValue(node, chunk, bundle) {
  const other = Object.values(bundle).find((each) =>
    each.fileName.endsWith(node.source.value.slice(2)),
  );
  if (other.name === ENGINE_CHUNK) return 'percikCore';
  if (other.name === 'rolldown-runtime') return `(()=>{${functionBody(other, bundle).body}})()`;
  throw new Error(`${chunk.fileName} imports ${other.fileName}, which a worker cannot.`);
}

/** A chunk's code as the body of such a function, and the names that it exports. */
export function functionBody(chunk, bundle) {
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
      const names = node.specifiers.map(({ imported, local }) => `${imported.name}:${local.name}`);
      return [node, `const{${names}}=${importedValue(node, chunk, bundle)};`];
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
