import type { Progress } from '../common/job-options.ts';
import type { PackageAnswer, PackageRequest } from './packages/source.ts';

/** Where the page gets Python's files. It hands them to the workers, which fetch nothing themselves. */
export interface PythonSupply {
  /** A file of the `pyodide` package, such as `pyodide.asm.wasm`. */
  runtimeFile(name: string, onProgress?: (progress: Progress) => void): Promise<Blob>;
  /** The package that has a module, with those that it depends on. */
  packagesFor(
    request: PackageRequest,
    onProgress?: (progress: Progress) => void,
  ): Promise<PackageAnswer>;
}
