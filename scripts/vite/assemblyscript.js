import { readdir } from 'node:fs/promises';
import { dirname, join, relative } from 'node:path';
import { cached } from './build-cache.js';

const SUFFIX = '?wasm';
// No runtime: kernels allocate nothing, and work on addresses that the caller hands them.
const FLAGS = ['-O3', '--noAssert', '--runtime', 'stub', '--enable', 'simd', '--use', 'abort='];

async function compile(entry) {
  const { default: asc } = await import('assemblyscript/asc');
  let binary;
  const { error, stderr } = await asc.main([relative('.', entry), '-o', 'out.wasm', ...FLAGS], {
    writeFile: (_, contents) => void (binary = contents),
  });
  if (error) throw new Error(`${entry} did not compile:\n${stderr.toString()}`);
  return binary;
}

function compileOnce(entry, sources) {
  const inputs = [...sources, 'node_modules/assemblyscript/package.json'];
  return cached([entry, ...FLAGS].join(' '), inputs, () => compile(entry));
}

/** Turns `import code from './kernel.ts?wasm'` into the compiled module, in base64. */
export function assemblyScript() {
  return {
    name: 'percik:assemblyscript',
    enforce: 'pre',
    async load(id) {
      if (!id.endsWith(SUFFIX)) return null;
      const entry = id.slice(0, -SUFFIX.length);
      const sources = (await readdir(dirname(entry))).map((name) => join(dirname(entry), name));
      for (const source of sources) this.addWatchFile(source);
      return `export default '${(await compileOnce(entry, sources)).toString('base64')}';`;
    },
  };
}
