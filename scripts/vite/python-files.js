// Python's files: Pyodide, the scripts of Python's workers, and the package folder. None loads at the
// start. `src/ui/python/files.ts` reads them, in each form of the site.
import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { PACKAGE_FOLDER, PYODIDE_FOLDER, readPackageIndex } from '../packages/folder.js';
import { pathOf } from './engine-chunks.js';
import { scriptOf } from './inline-script.js';
import { sideScript } from './side-scripts.js';

const ID = 'virtual:python-files';
const LAZY_SUFFIX = '?lazy-script';
const RUNTIME = [
  'pyodide.mjs',
  'pyodide.asm.mjs',
  'pyodide.asm.wasm',
  'python_stdlib.zip',
  'pyodide-lock.json',
];
/** A script's download cannot be followed, so the widget shows progress part by part. */
const PART_BYTES = 2 ** 20;

const { version } = JSON.parse(readFileSync(join(PYODIDE_FOLDER, 'package.json'), 'utf8'));

export const PYTHON_LICENCES = `## Pyodide - ${version} (MPL-2.0)

The files in python/pyodide-${version} are those of the "pyodide" package, unchanged.
Source: https://github.com/pyodide/pyodide. Licence: https://mozilla.org/MPL/2.0/.

## Python (PSF-2.0)

Pyodide holds CPython and its standard library. Copyright (c) 2001 Python Software Foundation.
All Rights Reserved. Its licence, and those of the software that it holds: https://docs.python.org/3/license.html.

## Python packages

Each wheel in python/packages holds its own licence, in its .dist-info folder.
`;

/** The site is built in several forms, from the same parts. */
const packed = new Map();

function partsOf(path, content) {
  if (!packed.has(path)) {
    const parts = [];
    for (let at = 0; at < content.length; at += PART_BYTES) {
      const base64 = gzipSync(content.subarray(at, at + PART_BYTES)).toString('base64');
      parts.push({ name: `${path}.${parts.length}`, base64 });
    }
    packed.set(path, parts);
  }
  return packed.get(path);
}

function hashedName(name, content, ending) {
  return `${name}-${createHash('sha256').update(content).digest('hex').slice(0, 8)}${ending}`;
}

/** The single file, with Python's parts in elements that come before its script. */
function withPython(html, parts) {
  const elements = parts.map(
    ({ name, base64 }) => `<script type="text/plain" data-python-part="${name}">${base64}</script>`,
  );
  return html.replace(
    '<script>',
    () => `<!--\n${PYTHON_LICENCES}-->${elements.join('\n')}<script>`,
  );
}

export function pythonFiles() {
  let config;
  /** The contents, by their paths from the site's folder. */
  const files = new Map();

  function add(name, content) {
    const path = `python/${name}`;
    files.set(path, content);
    return { path, bytes: content.length, parts: Math.ceil(content.length / PART_BYTES) };
  }

  function addPackage(listed) {
    const source = join(PACKAGE_FOLDER, listed.file_name);
    if (!existsSync(source))
      throw new Error(`${source} is listed but missing. Run "npm run packages" again.`);
    const content = readFileSync(source);
    const name = hashedName(listed.name, content, '.zip');
    return { ...listed, file: add(`packages/${name}`, content) };
  }

  function listModule() {
    const runtime = RUNTIME.map((name) => [
      name,
      add(`pyodide-${version}/${name}`, readFileSync(join(PYODIDE_FOLDER, name))),
    ]);
    return `export const runtime = ${JSON.stringify(Object.fromEntries(runtime))};
export const packages = ${JSON.stringify(readPackageIndex().map(addPackage))};
export const mirrorURL = ${JSON.stringify(process.env.PERCIK_DISTRIBUTION || undefined)};`;
  }

  async function scriptModule(entry) {
    const content = Buffer.from((await scriptOf(entry)).code);
    const file = add(hashedName(basename(entry, '.ts'), content, '.js'), content);
    return `import { startingFile } from ${JSON.stringify(pathOf('src/ui/python/files.ts'))};
export default async () => (await startingFile(${JSON.stringify(file)})).text();`;
  }

  return {
    name: 'percik:python-files',
    enforce: 'pre',
    configResolved: (resolved) => void (config = resolved),
    buildStart: () => void (config.command === 'build' && files.clear()),
    resolveId: (id) => (id === ID ? `\0${ID}` : null),
    load(id) {
      if (id === `\0${ID}`) return listModule();
      const isPythonScript = id.startsWith(`${pathOf('src/python')}/`) && id.endsWith(LAZY_SUFFIX);
      if (!isPythonScript || config.command !== 'build') return null;
      return scriptModule(id.slice(0, -LAZY_SUFFIX.length));
    },
    configureServer(server) {
      server.middlewares.use((request, response, next) => {
        const content = files.get(request.url.slice(1));
        if (content) response.end(content);
        else next();
      });
    },
    generateBundle: {
      order: 'post',
      handler(_, bundle) {
        const emit = (fileName, source) => this.emitFile({ type: 'asset', fileName, source });
        const parts = () => [...files].flatMap(([path, content]) => partsOf(path, content));
        if (config.mode === 'single-file')
          emit('percik-python.html', withPython(bundle['percik.html'].source, parts()));
        else if (config.mode === 'widget')
          for (const { name, base64 } of parts()) emit(`${name}.js`, sideScript(base64));
        else for (const [path, content] of files) emit(path, content);
      },
    },
  };
}
