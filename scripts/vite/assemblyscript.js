import { createHash } from 'node:crypto';
import { mkdir, readdir, readFile, rename, writeFile } from 'node:fs/promises';
import { dirname, join, relative } from 'node:path';

const SUFFIX = '?wasm';
const CACHE = 'node_modules/.cache/percik-kernels';
// No runtime: kernels allocate nothing, and work on addresses that the caller hands them.
const FLAGS = ['-O3', '--noAssert', '--runtime', 'stub', '--enable', 'simd', '--use', 'abort='];

async function compile(entry) {
  const { default: asc } = await import('assemblyscript/asc');
  let binary;
  const { error, stderr } = await asc.main([relative('.', entry), '-o', 'out.wasm', ...FLAGS], {
    writeFile: (_, contents) => void (binary = contents),
  });
  if (error) throw new Error(`${entry} did not compile:\n${stderr.toString()}`);
  return Buffer.from(binary);
}

async function compileOnce(entry, sources) {
  const hash = createHash('sha256').update([entry, ...FLAGS].join(' '));
  for (const file of [...sources, 'node_modules/assemblyscript/package.json']) {
    hash.update(await readFile(file));
  }
  const cached = join(CACHE, `${hash.digest('hex')}.wasm`);
  return readFile(cached).catch(async () => {
    const binary = await compile(entry);
    const draft = `${cached}.${crypto.randomUUID()}`;
    await mkdir(CACHE, { recursive: true });
    await writeFile(draft, binary);
    await rename(draft, cached);
    return binary;
  });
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
