import { mount, unmount } from 'svelte';
import { mirrorURL, packages, runtime } from 'virtual:python-files';
import { internalError } from '../../common/errors.ts';
import type { Progress } from '../../common/job-options.ts';
import { byteMeter, folderURL } from '../../python/download.ts';
import { DISTRIBUTION_URL, LOCK_FILE, packagesIn } from '../../python/packages/listing.ts';
import { PackageSource } from '../../python/packages/source.ts';
import type { PackageQuestion } from '../../python/packages/source.ts';
import type { PythonSupply } from '../../python/supply.ts';
import type { Host } from '../shell/host.ts';
import { keepPythonOffline, pythonFile, startingFile } from './files.ts';
import PackageDialog from './PackageDialog.svelte';

function ask(host: Host, question: PackageQuestion): Promise<boolean> {
  return new Promise((resolve) => {
    const onanswer = (hasAgreed: boolean): void => {
      void unmount(dialog);
      resolve(hasAgreed);
    };
    const dialog = mount(PackageDialog, {
      target: host.options.root ?? document.body,
      props: { question, onanswer },
    });
  });
}

function newSupply(host: Host): PythonSupply {
  const runtimeBytes = Object.values(runtime).reduce((sum, { bytes }) => sum + bytes, 0);
  const count = byteMeter('Python', runtimeBytes);
  let lock: Blob | undefined;

  async function runtimeFile(
    name: string,
    onProgress?: (progress: Progress) => void,
  ): Promise<Blob> {
    const file = runtime[name];
    if (!file) throw internalError(`The site was built without Python's ${name}`);
    const content = await startingFile(file, (bytes) => count(bytes, onProgress));
    if (name === LOCK_FILE) lock = content;
    if (name.endsWith('.wasm')) keepPythonOffline().catch(() => undefined);
    return content;
  }

  const source = new PackageSource({
    own: async () => packages,
    distributed: async () => packagesIn(await (lock ?? (await runtimeFile(LOCK_FILE))).text()),
    async ownFile(wanted, onBytes) {
      const own = packages.find((each) => each === wanted);
      return own && pythonFile(own.file, onBytes);
    },
    distributionURL: folderURL(mirrorURL ?? DISTRIBUTION_URL),
    consent: (question) => ask(host, question),
  });
  return {
    runtimeFile,
    packagesFor: (request, onProgress) => source.packagesFor(request, onProgress),
  };
}

/** Python and its packages, from wherever this form of the site has them. */
export function appSupply(host: Host): PythonSupply {
  return host.kept('python-supply', () => newSupply(host));
}
