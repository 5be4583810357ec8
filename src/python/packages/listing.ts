import { version } from 'pyodide/package.json';

/** Where Pyodide publishes the packages that its lock file lists. */
export const DISTRIBUTION_URL = `https://cdn.jsdelivr.net/pyodide/v${version}/full/`;

export const LOCK_FILE = 'pyodide-lock.json';

/** A package, as `pyodide-lock.json` and the index of a package folder both describe it. */
export interface Package {
  readonly name: string;
  readonly version: string;
  readonly file_name: string;
  readonly sha256: string;
  /** Its top-level modules. */
  readonly imports: readonly string[];
  readonly depends: readonly string[];
  readonly install_dir: 'site' | 'dynlib';
  /** In bytes. The lock file does not give it. */
  readonly size?: number;
}

/** Packages by their canonical names. */
export type Listing = ReadonlyMap<string, Package>;

/** What the lock file leaves out. A browser has no time zone files, and pandas reads them through `zoneinfo`. */
const ALSO_NEEDED = new Map([['pandas', ['tzdata']]]);

export function canonicalName(name: string): string {
  return name.toLowerCase().replace(/[-_.]+/g, '-');
}

/** Of two packages with one name, the later is kept. */
export function listingOf(packages: readonly Package[]): Listing {
  return new Map(packages.map((each) => [canonicalName(each.name), each]));
}

/** The packages that a lock file or an index holds. */
export function packagesIn(json: string): Package[] {
  return Object.values((JSON.parse(json) as { packages: Record<string, Package> }).packages);
}

export function dependenciesOf({ name, depends }: Package): string[] {
  return [...depends.map(canonicalName), ...(ALSO_NEEDED.get(canonicalName(name)) ?? [])];
}

/** A dependency that is not listed is left out, so that it fails only where it is imported. */
export function withDependencies(listing: Listing, root: Package): Package[] {
  const found = new Set([root]);
  for (const each of found) {
    for (const name of dependenciesOf(each)) {
      const dependency = listing.get(name);
      if (dependency) found.add(dependency);
    }
  }
  return [...found];
}
