import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

export const PYODIDE_FOLDER = 'node_modules/pyodide';

/** The site's own Python packages, which `npm run packages` fills and the build takes. */
export const PACKAGE_FOLDER = process.env.PERCIK_PACKAGES || 'python-packages';

const INDEX = join(PACKAGE_FOLDER, 'index.json');

export function readLockFile() {
  return JSON.parse(readFileSync(join(PYODIDE_FOLDER, 'pyodide-lock.json'), 'utf8'));
}

export function readPackageIndex() {
  if (!existsSync(INDEX)) return [];
  const { info, packages } = JSON.parse(readFileSync(INDEX, 'utf8'));
  if (info.abi_version === readLockFile().info.abi_version) return Object.values(packages);
  throw new Error(
    `The packages in ${PACKAGE_FOLDER} were built for another version of Pyodide. ` +
      'Delete that folder, and run "npm run packages" again.',
  );
}

/** It has the shape of Pyodide's lock file, with each package's size added. */
export function writePackageIndex(packages) {
  const index = {
    info: { abi_version: readLockFile().info.abi_version },
    packages: Object.fromEntries(packages.map((each) => [each.name, each])),
  };
  writeFileSync(INDEX, `${JSON.stringify(index, null, 2)}\n`);
}
