import { PercikError } from '../common/errors.ts';
import type { Progress } from '../common/job-options.ts';
import { byteMeter, download, folderURL } from './download.ts';
import { DISTRIBUTION_URL, LOCK_FILE, packagesIn } from './packages/listing.ts';
import type { Package } from './packages/listing.ts';
import { PackageSource } from './packages/source.ts';
import type { PackageQuestion } from './packages/source.ts';
import type { PythonSupply } from './supply.ts';

/** Where packages such as NumPy come from, besides the wheels that lie in `indexURL`. */
export interface PackageOptions {
  /** A served copy of the folder that `npm run packages` fills. */
  readonly packagesURL?: string | URL;
  /**
   * Called before packages are fetched from Pyodide's distribution, which happens only if it gives
   * true. Left out, no other host is ever asked.
   */
  readonly consent?: (question: PackageQuestion) => boolean | Promise<boolean>;
  /** A mirror of that distribution. */
  readonly distributionURL?: string | URL;
}

/** About what the files that start Python come to. */
const RUNTIME_BYTES = 13_500_000;

async function indexIn(folder: string): Promise<Package[]> {
  return packagesIn(await (await download(`${folder}index.json`)).text());
}

/** Python from a served copy of the `pyodide` package. */
export function folderSupply(indexURL: string | URL, options: PackageOptions = {}): PythonSupply {
  const folder = folderURL(indexURL);
  const packagesFolder = options.packagesURL && folderURL(options.packagesURL);
  const count = byteMeter('Python', RUNTIME_BYTES);
  let lock: Blob | undefined;
  let index: Promise<Package[]> | undefined;

  async function runtimeFile(
    name: string,
    onProgress?: (progress: Progress) => void,
  ): Promise<Blob> {
    try {
      const file = await download(folder + name, (bytes) => count(bytes, onProgress));
      if (name === LOCK_FILE) lock = file;
      return file;
    } catch (error) {
      throw new PercikError(
        'NOT_FOUND',
        `Python cannot start. ${(error as Error).message} ` +
          'Check the connection, and that indexURL is a served copy of the "pyodide" package.',
        { cause: error },
      );
    }
  }

  function own(): Promise<Package[]> {
    if (index) return index;
    index = packagesFolder ? indexIn(packagesFolder) : Promise.resolve([]);
    index.catch(() => (index = undefined));
    return index;
  }

  // Fetched now, so that importing a module that does not exist costs no request.
  void own();
  const source = new PackageSource({
    distributed: async () => packagesIn(await (lock ?? (await runtimeFile(LOCK_FILE))).text()),
    own,
    async ownFile(wanted, onBytes) {
      if ((await own()).includes(wanted))
        return download(packagesFolder + wanted.file_name, onBytes);
      // A full distribution has its wheels beside the interpreter, and the npm package has none.
      return download(folder + wanted.file_name, onBytes).catch(() => undefined);
    },
    distributionURL: folderURL(options.distributionURL ?? DISTRIBUTION_URL),
    consent: options.consent,
  });
  return {
    runtimeFile,
    packagesFor: (request, onProgress) => source.packagesFor(request, onProgress),
  };
}
