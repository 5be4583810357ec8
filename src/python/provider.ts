import { internalError } from '../common/errors.ts';
import type { Progress } from '../common/job-options.ts';
import { serve } from '../workers/link.ts';
import { cachedFile, cacheFile } from './file-cache.ts';
import type { PackageAnswer, PackageRequest } from './packages/source.ts';
import { RUNTIME_FILES } from './runtime-files.ts';
import type { PythonSupply } from './supply.ts';

/** No package can have this name. */
const SNAPSHOT = '(snapshot)';

/** Compiled Python, as the build made it. */
export interface Compiled {
  readonly pyodideVersion: string;
  readonly sha256: string;
  readonly zips: Readonly<Record<string, Uint8Array>>;
}

/** Serves the Pythons of a page's workers, and fetches each file once for them all. */
export class Provider {
  static readonly #bySupply = new WeakMap<PythonSupply, Provider>();
  /** Each is told how a download is going. */
  readonly followers = new Set<(progress: Progress) => void>();
  /** The same for packages, and then, with nothing, that the download is over. */
  readonly packageFollowers = new Set<(progress: Progress | undefined) => void>();
  readonly #awaitingPackages: (() => void)[] = [];
  readonly #supply: PythonSupply;
  readonly #files = new Map<string, Promise<Blob>>();
  #compiled: Compiled | undefined;
  #snapshot: Blob | undefined;

  private constructor(supply: PythonSupply) {
    this.#supply = supply;
  }

  static of(supply: PythonSupply): Provider {
    const provider = Provider.#bySupply.get(supply) ?? new Provider(supply);
    Provider.#bySupply.set(supply, provider);
    return provider;
  }

  /** A line for one worker. */
  connect(): MessagePort {
    const { port1, port2 } = new MessageChannel();
    serve<ProviderCalls>(this, port1);
    return port2;
  }

  /** Begins to fetch what a worker will ask for. It hears of a failure when it does. */
  prefetch(): void {
    for (const [name] of RUNTIME_FILES) void this.runtimeFile(name);
  }

  runtimeFile(name: string): Promise<Blob> {
    const known = this.#files.get(name);
    if (known) return known;
    const file = this.#supply.runtimeFile(name, this.#report);
    this.#files.set(name, file);
    file.catch(() => this.#files.delete(name));
    return file;
  }

  async packagesFor(request: PackageRequest): Promise<PackageAnswer> {
    let hasReported = false;
    const report = (progress: Progress | undefined): void => {
      hasReported = true;
      for (const follower of this.packageFollowers) follower(progress);
    };
    const answer = await this.#supply.packagesFor(request, report);
    if (hasReported) report(undefined);
    if (answer.kind === 'found') for (const wake of this.#awaitingPackages.splice(0)) wake();
    return answer;
  }

  /** Settles when a Python is next given packages, which others may have lacked until then. */
  nextPackages(): Promise<void> {
    return new Promise((resolve) => this.#awaitingPackages.push(resolve));
  }

  /** Only the driver's script holds this, so it leaves a copy here for the executors. */
  keepCompiled(compiled: Compiled): void {
    this.#compiled = compiled;
  }

  compiled(): Compiled {
    if (this.#compiled) return this.#compiled;
    throw internalError("An executor's Python started before the driver's");
  }

  /** The memory of a Python that had just started, on this visit or an earlier one. */
  async snapshot(sha256: string): Promise<Blob | undefined> {
    return this.#snapshot ?? cachedFile(SNAPSHOT, sha256);
  }

  keepSnapshot(sha256: string, content: Blob): Promise<void> {
    this.#snapshot = content;
    return cacheFile(SNAPSHOT, { sha256, content });
  }

  readonly #report = (progress: Progress): void => {
    for (const follower of this.followers) follower(progress);
  };
}

export type ProviderCalls = Omit<
  Provider,
  'connect' | 'prefetch' | 'followers' | 'packageFollowers'
>;
