import type { Progress } from '../common/job-options.ts';

/** Where the page gets Python's files. It hands them to the workers, which fetch nothing themselves. */
export interface PythonSupply {
  /** A file of the `pyodide` package, such as `pyodide.asm.wasm`. */
  runtimeFile(name: string, onProgress?: (progress: Progress) => void): Promise<Blob>;
}
