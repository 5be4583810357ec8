import { asPercikError, PercikError } from '../common/errors.ts';
import { byteMeter, download } from './download.ts';
import type { PythonSupply } from './supply.ts';

/** About what the files that start Python come to. */
const RUNTIME_BYTES = 13_500_000;

/** Python from a served copy of the `pyodide` package. */
export function folderSupply(indexURL: string): PythonSupply {
  const folder = indexURL.replace(/\/?$/, '/');
  const count = byteMeter('Python', RUNTIME_BYTES);
  return {
    async runtimeFile(name, onProgress) {
      try {
        return await download(folder + name, (bytes) => count(bytes, onProgress));
      } catch (error) {
        throw new PercikError(
          'NOT_FOUND',
          `Python cannot start. ${asPercikError(error).message} ` +
            'Check the connection, and that indexURL is a served copy of the "pyodide" package.',
          { cause: error },
        );
      }
    },
  };
}
