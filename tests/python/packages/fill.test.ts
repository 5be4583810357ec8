import { execFile } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { readLockFile } from '../../../scripts/packages/folder.js';
import { describeWheel, runsInPyodide } from '../../../scripts/packages/wheel.js';
import { newFolder, staticHost } from '../../e2e/static-host.ts';
import { entriesOf, filesOf, wheel } from './wheels.ts';

const { info } = readLockFile();

const DISTRIBUTED = [
  wheel('numpy'),
  wheel('pandas', { depends: ['numpy'] }),
  wheel('matplotlib', { depends: ['numpy', 'Pillow'] }),
  wheel('pillow'),
  wheel('scipy'),
  wheel('tzdata'),
];
const SEABORN = wheel('seaborn', { requires: ['pandas>=1.2', 'scipy>=1.7 ; extra == "stats"'] });

/** A checkout with a lock file of its own, and a host that stands for the distribution and for PyPI. */
async function checkout() {
  const cwd = newFolder();
  mkdirSync(join(cwd, 'node_modules/pyodide'), { recursive: true });
  writeFileSync(
    join(cwd, 'node_modules/pyodide/pyodide-lock.json'),
    JSON.stringify({ info, packages: entriesOf(DISTRIBUTED) }),
  );
  const { file_name: filename, sha256 } = SEABORN.entry;
  const release = { urls: [{ filename, url: `/${filename}`, digests: { sha256 } }] };
  const host = await staticHost({
    files: { ...filesOf([...DISTRIBUTED, SEABORN]), 'pypi/seaborn/json': JSON.stringify(release) },
  });
  const env = { PERCIK_DISTRIBUTION: host.url, PERCIK_PYPI: `${host.url}pypi` };
  const folder = join(cwd, 'python-packages');
  return {
    cwd,
    host,
    folder,
    index: () => JSON.parse(readFileSync(join(folder, 'index.json'), 'utf8')).packages,
    /** Gives what it said if it failed. */
    fill: (...wishes) =>
      new Promise((done) => {
        const script = resolve('scripts/fill-packages.js');
        execFile(process.execPath, [script, ...wishes], { cwd, env }, (error, _, stderr) =>
          done(error ? stderr : undefined),
        );
      }),
  };
}

test('it fills the folder with the usual packages, and then adds a wheel from disk', async () => {
  const { cwd, host, folder, index, fill } = await checkout();
  expect(await fill()).toBeUndefined();
  expect(Object.keys(index()).sort().join(' ')).toBe(
    'matplotlib numpy pandas pillow seaborn tzdata',
  );
  expect(index().seaborn).toMatchObject({ imports: ['seaborn'], size: SEABORN.content.length });

  const own = wheel('numpy', { version: '2.0', depends: ['scipy', 'pillow'] });
  writeFileSync(join(cwd, own.entry.file_name), own.content);
  host.requests.length = 0;
  expect(await fill(own.entry.file_name, 'no-such')).toMatch(/nor PyPI has no-such/);
  expect(await fill('numpy')).toBeUndefined();
  expect(readdirSync(folder).filter((name) => name.startsWith('numpy'))).toEqual([
    own.entry.file_name,
  ]);
  expect(host.requests.map(({ url }) => url)).toEqual([
    '/pypi/no-such/json',
    '/scipy-1.0-py3-none-any.whl',
  ]);
});

test('it refuses a file with another hash', async () => {
  const { host, folder, fill } = await checkout();
  host.files[DISTRIBUTED[0].entry.file_name] = 'changed';
  expect(await fill('numpy')).toMatch(/does not have the SHA-256 hash/);
  expect(existsSync(folder)).toBe(false);
});

test('a wheel gives its modules, and the dependencies that hold in a browser', () => {
  const { entry, content } = wheel('Some_Tool', {
    requires: [
      'plain (>=1)',
      'zones; sys_platform == "win32" or sys_platform == "emscripten"',
      'newer[fast]>=2; python_version >= "3.9"',
      'older; python_version < "3.11"',
      'colours; platform_system == "Windows"',
      'tests; (python_version > "3.8" or os_name == "nt") and extra == "test"',
    ],
    files: {
      'tool/__init__.py': '',
      'single.py': '',
      '_fast.cpython-314-wasm32-emscripten.so': '',
      'tool.libs/libz.so': '',
      'docs/index.txt': '',
      'Some_Tool-1.0.data/purelib/moved.py': '',
    },
  });
  expect(describeWheel(entry.file_name, content, info)).toMatchObject({
    name: 'Some_Tool',
    imports: ['tool', 'single', '_fast', 'moved'],
    depends: ['plain', 'zones', 'newer'],
  });
});

test.each([
  ['a-1-py2.py3-none-any.whl', true],
  [`a-1-cp314-cp314-pyemscripten_${info.abi_version}_wasm32.whl`, true],
  ['a-1-cp312-cp312-pyodide_2024_0_wasm32.whl', false],
  ['a-1-cp314-cp314-manylinux_2_28_x86_64.whl', false],
  ['a-1-py2-none-any.whl', false],
])('whether %s runs in Pyodide is %s', (name, runs) => {
  expect(runsInPyodide(name, info)).toBe(runs);
});
