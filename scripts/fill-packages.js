// Adds Python packages to the site's own folder, with all that they depend on.
//   npm run packages                       NumPy, pandas, matplotlib and seaborn
//   npm run packages -- scipy my.whl a==1  those named, from Pyodide's distribution, a file, or else PyPI
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { runnerImport } from 'vite';
import {
  PACKAGE_FOLDER,
  readLockFile,
  readPackageIndex,
  writePackageIndex,
} from './packages/folder.js';
import { describeWheel, runsInPyodide, sha256Of } from './packages/wheel.js';

const DEFAULT_PACKAGES = ['numpy', 'pandas', 'matplotlib', 'seaborn'];

// Node cannot import TypeScript by itself.
const LISTING = fileURLToPath(new URL('../src/python/packages/listing.ts', import.meta.url));
const { module: listing } = await runnerImport(LISTING, {
  environments: { inline: { resolve: { noExternal: ['pyodide'] } } },
});
const { canonicalName, dependenciesOf, DISTRIBUTION_URL, listingOf } = listing;

const asFolder = (address) => address.replace(/\/?$/, '/');
const distributionURL = asFolder(process.env.PERCIK_DISTRIBUTION || DISTRIBUTION_URL);
const pypiURL = asFolder(process.env.PERCIK_PYPI || 'https://pypi.org/pypi/');
const lock = readLockFile();
const distributed = listingOf(Object.values(lock.packages));

async function fetched(url, ifMissing = `${url} does not exist.`) {
  const response = await fetch(url).catch(({ cause, message }) => {
    throw new Error(
      `${url} could not be fetched (${cause?.code ?? message}). Check the connection.`,
    );
  });
  if (response.status === 404) throw new Error(ifMissing);
  if (!response.ok) throw new Error(`${url} answered with status ${response.status}.`);
  return Buffer.from(await response.arrayBuffer());
}

async function fetchedWithHash(url, sha256) {
  const content = await fetched(url);
  if (sha256Of(content) === sha256) return content;
  throw new Error(
    `${url} does not have the SHA-256 hash that is listed for it, so it was not added.`,
  );
}

function fromWheel(fileName, content) {
  try {
    return { entry: describeWheel(fileName, content, lock.info), content };
  } catch (error) {
    throw new Error(`${fileName} is not a wheel: ${error.message}.`, { cause: error });
  }
}

function fromFile(path) {
  if (!existsSync(path)) throw new Error(`There is no file ${path}.`);
  if (runsInPyodide(basename(path), lock.info))
    return fromWheel(basename(path), readFileSync(path));
  throw new Error(
    `${path} was not built for Pyodide. Use a wheel whose name ends in py3-none-any.whl, ` +
      `or in pyemscripten_${lock.info.abi_version}_wasm32.whl.`,
  );
}

async function fromDistribution({
  name,
  version,
  file_name,
  sha256,
  imports,
  depends,
  install_dir,
}) {
  const content = await fetchedWithHash(new URL(file_name, distributionURL), sha256);
  return { entry: { name, version, file_name, sha256, imports, depends, install_dir }, content };
}

async function fromPypi(name, version) {
  const release = version ? `${name}/${version}` : name;
  const address = new URL(`${release}/json`, pypiURL);
  const missing = `Neither Pyodide's distribution nor PyPI has ${release.replace('/', ' ')}.`;
  const { urls } = JSON.parse(await fetched(address, missing));
  const wheel = urls.find(
    ({ filename }) => filename.endsWith('.whl') && runsInPyodide(filename, lock.info),
  );
  if (!wheel)
    throw new Error(`${name} has no wheel that runs in a browser, so it cannot be added.`);
  const content = await fetchedWithHash(new URL(wheel.url, address), wheel.digests.sha256);
  return fromWheel(basename(wheel.filename), content);
}

function isIntact({ file_name, sha256 }) {
  const path = join(PACKAGE_FOLDER, file_name);
  return existsSync(path) && sha256Of(readFileSync(path)) === sha256;
}

/** The index is written after each package, so a run that fails loses nothing. */
function store(own, { entry, content }) {
  const name = canonicalName(entry.name);
  if (own.has(name)) rmSync(join(PACKAGE_FOLDER, own.get(name).file_name));
  mkdirSync(PACKAGE_FOLDER, { recursive: true });
  writeFileSync(join(PACKAGE_FOLDER, entry.file_name), content);
  own.set(name, { ...entry, name, size: content.length });
  writePackageIndex([...own.values()]);
  console.log(`Added ${name} ${entry.version}`);
  return name;
}

async function fill(wishes) {
  const own = listingOf(readPackageIndex().filter(isIntact));
  const isFile = (wish) => wish.endsWith('.whl');
  const stored = wishes.filter(isFile).map((path) => store(own, fromFile(path)));
  const wanted = new Set([...stored, ...wishes.filter((wish) => !isFile(wish))]);
  for (const wish of wanted) {
    const [, spelling, version] = /^(\w[\w.-]*)(?:==([\w.!+]+))?$/.exec(wish) ?? [];
    if (!spelling) throw new Error(`"${wish}" is not a name, a name==version, or a .whl file.`);
    const name = canonicalName(spelling);
    const fits = (found) => found && (!version || found.version === version);
    if (!fits(own.get(name))) {
      const listed = distributed.get(name);
      store(own, await (fits(listed) ? fromDistribution(listed) : fromPypi(name, version)));
    }
    for (const dependency of dependenciesOf(own.get(name))) wanted.add(dependency);
  }
  writePackageIndex([...own.values()]);
  const megabytes = [...own.values()].reduce((sum, { size }) => sum + size / 1e6, 0);
  console.log(
    `${PACKAGE_FOLDER} holds ${[...own.keys()].sort().join(', ')} (${megabytes.toFixed(1)} MB). ` +
      'Build the site again to serve them.',
  );
}

try {
  await fill(process.argv.length > 2 ? process.argv.slice(2) : DEFAULT_PACKAGES);
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
