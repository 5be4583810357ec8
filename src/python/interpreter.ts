// Starts Pyodide in this worker, from files that the page hands over.
import type * as Pyodide from 'pyodide';
import type { PyodideAPI } from 'pyodide';
import { PercikError } from '../common/errors.ts';
import type { Link } from '../workers/link.ts';
import { RUNTIME_FILES } from './runtime-files.ts';
import type { Compiled, ProviderCalls } from './provider.ts';

type Config = NonNullable<Parameters<typeof Pyodide.loadPyodide>[0]>;

/** Imported before the snapshot is made. None may call the bridge as it loads. */
const PRELOADED = [
  'percik.browser',
  'percik.shell.cells',
  'percik.shipping',
  'pyspark.sql.functions',
  'pyspark.sql.session',
];

/**
 * Pyodide refuses a classic worker, which it tells by `importScripts`. All that it needs of a module
 * worker is `import()`, which ours have, and only a classic one starts in every form of the site.
 */
async function asModuleWorker<T>(work: () => Promise<T>): Promise<T> {
  const scope = globalThis as { importScripts?: (url: string) => void };
  const importScripts = scope.importScripts?.bind(scope);
  scope.importScripts = (url) => {
    if (url === 'data:text/javascript,') throw new TypeError('This worker imports modules');
    importScripts?.(url);
  };
  try {
    return await work();
  } finally {
    scope.importScripts = importScripts;
  }
}

function wrongRelease(found: string, needed: string): PercikError {
  return new PercikError(
    'UNSUPPORTED_ENVIRONMENT',
    `Python cannot start: Percik needs Pyodide ${needed}, but was given ${found}. Serve the package "pyodide@${needed}".`,
  );
}

/** Pyodide only logs some failures, such as that of its WebAssembly, and then waits for ever. */
async function checkWebAssembly(url: string): Promise<WebAssembly.Module> {
  return WebAssembly.compileStreaming(fetch(url)).catch((cause: Error) => {
    throw new PercikError(
      'UNSUPPORTED_ENVIRONMENT',
      `Python's WebAssembly could not be loaded (${cause.message}). Check that pyodide.asm.wasm is whole. ` +
        "A Content Security Policy must allow 'wasm-unsafe-eval', and blob: in script-src and connect-src.",
    );
  });
}

async function readSnapshot(
  provider: Link<ProviderCalls>,
  sha256: string,
): Promise<ArrayBuffer | undefined> {
  const blob = await provider.call('snapshot', sha256);
  return blob?.arrayBuffer().catch(() => undefined);
}

function release(buffer: ArrayBuffer): void {
  (buffer as unknown as { transfer(length: number): void }).transfer(0);
}

/** Starting from a snapshot takes a fraction of the time. So the first start makes one, and all later ones use it. */
export async function startInterpreter(
  provider: Link<ProviderCalls>,
  { pyodideVersion, sha256, zips }: Compiled,
): Promise<PyodideAPI> {
  const snapshot = readSnapshot(provider, sha256);
  const urls = await Promise.all(
    RUNTIME_FILES.map(async ([name, type]) =>
      URL.createObjectURL(new Blob([await provider.call('runtimeFile', name)], { type })),
    ),
  );
  const [loaderUrl, runtimeUrl, wasmUrl, stdLibURL, lockFileURL] = urls;

  async function start(): Promise<PyodideAPI> {
    const [loader, runtime, memory] = await Promise.all([
      import(/* @vite-ignore */ loaderUrl) as Promise<typeof Pyodide>,
      import(/* @vite-ignore */ runtimeUrl) as Promise<{ default: Config['createPyodideModule'] }>,
      snapshot,
      checkWebAssembly(wasmUrl),
    ]);
    if (loader.version !== pyodideVersion) throw wrongRelease(loader.version, pyodideVersion);
    const pyodide = await loader.loadPyodide({
      // Pyodide adds the name of its WebAssembly file, which thus becomes a fragment.
      indexURL: `${wasmUrl}#`,
      createPyodideModule: runtime.default,
      stdLibURL,
      lockFileURL,
      // With one seed, a set has the same order on every executor and after a fault.
      env: { PYTHONPATH: Object.keys(zips).join(':'), PYTHONHASHSEED: '0', TZ: 'UTC' },
      async fsInit(files) {
        for (const [path, zip] of Object.entries(zips)) files.writeFile(path, zip);
      },
      // These options are private, which is one reason why the release is pinned.
      ...(memory ? { _loadSnapshot: memory } : { _makeSnapshot: true }),
    });
    // Pyodide keeps its options, and so would keep a second copy of its memory.
    if (memory) {
      release(memory);
      return pyodide;
    }
    pyodide.runPython(`import ${PRELOADED.join(', ')}`);
    const made = pyodide.makeMemorySnapshot() as Uint8Array<ArrayBuffer>;
    provider.send('keepSnapshot', sha256, new Blob([made]));
    release(made.buffer);
    return pyodide;
  }

  try {
    return await asModuleWorker(start);
  } finally {
    for (const url of urls) URL.revokeObjectURL(url);
  }
}

export function heapBytes(pyodide: PyodideAPI): number {
  return (pyodide as unknown as { _module: { HEAP8: Int8Array } })._module.HEAP8.length;
}

/** What Pyodide throws when Python itself has crashed, after which it cannot be used. */
export function isFatal(error: unknown): boolean {
  return Boolean((error as { pyodide_fatal_error?: boolean } | undefined)?.pyodide_fatal_error);
}
