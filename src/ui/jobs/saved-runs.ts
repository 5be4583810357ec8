import type { JobOptions, Percik } from '../../index.ts';
import type { Doubt } from '../../jobs/job.ts';
import { APP_FOLDER, readVersioned } from '../data/app-folder.ts';
import { holdFolder, removeUnusedFolders } from './run-folders.ts';

const VERSION = 1;

/** All that made a run. What is optional is absent from some stored runs. */
export interface RunInput {
  /** The path of the table. */
  readonly data: string;
  /** Differs whenever the file, or the way that it is read, differs. */
  readonly stamp?: string;
  readonly settings: object;
  readonly doubts?: readonly Doubt[];
}

export interface SavedRun extends RunInput {
  readonly version: typeof VERSION;
  readonly folder?: string;
  readonly result: object;
  readonly seconds: number;
  /** Milliseconds since 1970. */
  readonly finished: number;
}

/** One job's stored runs. It holds the folder of the run that it gave last. */
export class SavedRuns {
  readonly #spark: Percik;
  readonly #home: string;
  #release: (() => void) | undefined;

  constructor(spark: Percik, jobId: string) {
    this.#spark = spark;
    this.#home = `${APP_FOLDER}/runs/${jobId}`;
  }

  async latest(): Promise<SavedRun | undefined> {
    const path = `${this.#home}/latest.json`;
    if (!(await this.#spark.fs.exists(path))) return undefined;
    const saved = (await readVersioned(this.#spark, path)) as SavedRun;
    this.#holdOnly(saved.folder === undefined ? undefined : holdFolder(saved.folder));
    return saved;
  }

  /** Runs a job in a new folder. The result before it stays whole until this one is saved. */
  async add(
    input: RunInput,
    run: (folder: string) => Promise<object>,
    { signal }: JobOptions,
  ): Promise<SavedRun> {
    const { fs } = this.#spark;
    const started = Date.now();
    const folder = `${this.#home}/${started}`;
    const release = holdFolder(folder);
    let saved: SavedRun;
    try {
      const result = await run(folder);
      const finished = Date.now();
      const seconds = (finished - started) / 1000;
      saved = { version: VERSION, ...input, folder, result, seconds, finished };
      const file = new Blob([JSON.stringify(saved)]);
      await fs.put(file, `${this.#home}/latest.json`, { overwrite: true, signal });
    } catch (error) {
      await fs.rm(folder, { recursive: true }).catch(() => undefined);
      release();
      throw error;
    }
    this.#holdOnly(release);
    await removeUnusedFolders(this.#spark, this.#home, folder);
    return saved;
  }

  #holdOnly(release: (() => void) | undefined): void {
    this.#release?.();
    this.#release = release;
  }
}
