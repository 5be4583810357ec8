import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex } from '@noble/hashes/utils.js';
import { PercikError } from '../../common/errors.ts';
import type { Progress } from '../../common/job-options.ts';
import { download, megabytes } from '../download.ts';
import { listingOf, withDependencies } from './listing.ts';
import type { Listing, Package } from './listing.ts';
import { cachedFile, cacheFile } from '../file-cache.ts';

/** A request to another host, which is made only if the user agrees. */
export interface PackageQuestion {
  /** Such as `cdn.jsdelivr.net`. */
  readonly host: string;
  /** The module that the code imports. */
  readonly module: string;
  readonly packages: readonly { readonly name: string; readonly version: string }[];
}

export interface PackageRequest {
  readonly module: string;
  /** The names of the packages that the interpreter has already. */
  readonly installed: readonly string[];
  /** `once` is for executors, whose many tasks must not each repeat a question. */
  readonly asks: 'never' | 'once' | 'always';
}

export interface Archive {
  readonly name: string;
  readonly directory: Package['install_dir'];
  readonly content: Blob;
}

export type PackageAnswer =
  | { readonly kind: 'found'; readonly archives: readonly Archive[] }
  | { readonly kind: 'unknown' }
  | { readonly kind: 'unavailable'; readonly advice: string };

type OnBytes = (bytes: number) => void;

export interface PackagePlaces {
  /** The packages of the site's own folder. */
  own(): Promise<readonly Package[]>;
  /** The packages of Pyodide's distribution. */
  distributed(): Promise<readonly Package[]>;
  /** Gives nothing if the site does not have the file. */
  ownFile(wanted: Package, onBytes: OnBytes): Promise<Blob | undefined>;
  readonly distributionURL: string;
  readonly consent?: (question: PackageQuestion) => boolean | Promise<boolean>;
}

const FILL_FOLDER = 'Whoever runs this site can add it, with "npm run packages".';

async function checked(wanted: Package, content: Blob): Promise<Blob> {
  const hash = sha256.create();
  const pieces = content.stream().getReader();
  for (let piece = await pieces.read(); !piece.done; piece = await pieces.read())
    hash.update(piece.value);
  if (bytesToHex(hash.digest()) === wanted.sha256) return content;
  throw new PercikError(
    'MALFORMED_FILE',
    `${wanted.file_name} was not loaded, because its SHA-256 hash is not the one that is listed.`,
  );
}

/** The lock file gives no sizes, so where one is unknown the fraction goes by whole files. */
function packageMeter(
  packages: readonly Package[],
  onProgress?: (progress: Progress) => void,
): (wanted: Package) => OnBytes {
  let fraction = 0;
  let reported = '';
  return (wanted) => {
    const before = packages.indexOf(wanted);
    let bytes = 0;
    return (newBytes) => {
      bytes += newBytes;
      const share = wanted.size ? Math.min(1, bytes / wanted.size) : 0;
      const total = wanted.size ? ` of ${megabytes(wanted.size)}` : '';
      const message = `Fetching ${wanted.name}: ${megabytes(bytes)}${total} MB`;
      fraction = Math.max(fraction, (before + share) / packages.length);
      if (message !== reported) onProgress?.({ fraction, message });
      reported = message;
    };
  };
}

/** Finds packages for all the interpreters of a page: on the site, or else in Pyodide's distribution. */
export class PackageSource {
  readonly #places: PackagePlaces;
  readonly #files = new Map<Package, Blob>();
  /** The user's last answer for each package. */
  readonly #agreed = new Map<Package, boolean>();
  #listing: Listing | undefined;
  #turn: Promise<unknown> = Promise.resolve();

  constructor(places: PackagePlaces) {
    this.#places = places;
  }

  /** Requests take turns, so that several executors cause one question and one download. */
  packagesFor(
    request: PackageRequest,
    onProgress?: (progress: Progress) => void,
  ): Promise<PackageAnswer> {
    const answer = this.#turn
      .then(() => this.#answer(request, onProgress))
      .catch((error: Error) =>
        unavailable(`${error.message} Check the connection, and try again.`),
      );
    this.#turn = answer;
    return answer;
  }

  async #answer(
    request: PackageRequest,
    onProgress?: (progress: Progress) => void,
  ): Promise<PackageAnswer> {
    const needed = await this.#neededFor(request);
    if (needed.length === 0) return { kind: 'unknown' };
    const meterOf = packageMeter(needed, onProgress);
    for (const wanted of needed) {
      if (this.#files.has(wanted)) continue;
      const content = await this.#nearby(wanted, meterOf(wanted));
      if (content) this.#files.set(wanted, content);
      // Its dependencies would be fetched for nothing.
      else if (request.asks === 'never') return unavailable(FILL_FOLDER);
    }
    const outside = needed.filter((wanted) => !this.#files.has(wanted));
    const obstacle = await this.#obstacleTo(outside, request);
    if (obstacle) return unavailable(`${obstacle} ${FILL_FOLDER}`);
    const archives: Archive[] = [];
    for (const wanted of needed) {
      const content =
        this.#files.get(wanted) ?? (await this.#fetchOutside(wanted, meterOf(wanted)));
      archives.push({ name: wanted.name, directory: wanted.install_dir, content });
    }
    return { kind: 'found', archives };
  }

  async #neededFor({ module, installed }: PackageRequest): Promise<Package[]> {
    this.#listing ??= listingOf([
      ...(await this.#places.distributed()),
      ...(await this.#places.own()),
    ]);
    const root = [...this.#listing.values()].findLast(({ imports }) => imports.includes(module));
    if (!root) return [];
    return withDependencies(this.#listing, root).filter(({ name }) => !installed.includes(name));
  }

  /** The file, if it can be had with no request to another host. */
  async #nearby(wanted: Package, onBytes: OnBytes): Promise<Blob | undefined> {
    const cached = await cachedFile(wanted.name, wanted.sha256);
    if (cached) return cached;
    const content = await this.#places.ownFile(wanted, onBytes);
    return content && checked(wanted, content);
  }

  /** Why these cannot be fetched from the distribution, if they cannot. It may ask the user. */
  async #obstacleTo(
    outside: readonly Package[],
    { module, asks }: PackageRequest,
  ): Promise<string | undefined> {
    if (outside.length === 0) return undefined;
    const { consent, distributionURL } = this.#places;
    const { host } = new URL(distributionURL);
    const lack = `This site does not have ${outside.map(({ name }) => name).join(', ')}`;
    if (!consent) return `${lack}, and does not fetch packages from other hosts.`;
    if (navigator.onLine === false)
      return `${lack}, and you are offline. Connect, and import ${module} once: it is then kept.`;
    const answers = outside.map((wanted) => this.#agreed.get(wanted));
    if (answers.every(Boolean)) return undefined;
    if (asks === 'always' || !answers.includes(false)) {
      const packages = outside.map(({ name, version }) => ({ name, version }));
      const hasAgreed = (await consent({ host, module, packages })) === true;
      for (const wanted of outside) this.#agreed.set(wanted, hasAgreed);
      if (hasAgreed) return undefined;
    }
    return (
      `${lack}, and the download from ${host} was declined. ` +
      `To be asked again, run "import ${module}" outside any function.`
    );
  }

  async #fetchOutside(wanted: Package, onBytes: OnBytes): Promise<Blob> {
    const url = new URL(wanted.file_name, this.#places.distributionURL).href;
    const content = await checked(wanted, await download(url, onBytes));
    this.#files.set(wanted, content);
    await cacheFile(wanted.name, { sha256: wanted.sha256, content });
    return content;
  }
}

function unavailable(advice: string): PackageAnswer {
  return { kind: 'unavailable', advice };
}
