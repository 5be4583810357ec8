import type { JobOptions, Percik } from '../../index.ts';
import { APP_FOLDER, readVersioned } from '../data/app-folder.ts';

const VERSION = 1;

export interface SavedRun {
  readonly version: typeof VERSION;
  /** The path of the table. */
  readonly data: string;
  readonly settings: object;
  readonly result: object;
  readonly seconds: number;
  /** Milliseconds since 1970. */
  readonly finished: number;
}

const folderOf = (jobId: string): string => `${APP_FOLDER}/runs/${jobId}`;

export async function loadRun(spark: Percik, jobId: string): Promise<SavedRun | undefined> {
  const path = `${folderOf(jobId)}/latest.json`;
  if (!(await spark.fs.exists(path))) return undefined;
  return (await readVersioned(spark, path)) as SavedRun;
}

/** Runs a job in a new folder. The result before it stays whole until this one is saved. */
export async function runAndSave(
  spark: Percik,
  jobId: string,
  input: Pick<SavedRun, 'data' | 'settings'>,
  run: (folder: string) => Promise<object>,
  { signal }: JobOptions,
): Promise<SavedRun> {
  const [home, started] = [folderOf(jobId), Date.now()];
  const folder = `${home}/${started}`;
  const result = await run(folder).catch(async (error: unknown) => {
    await spark.fs.rm(folder, { recursive: true }).catch(() => undefined);
    throw error;
  });
  const saved: SavedRun = {
    version: VERSION,
    ...input,
    result,
    seconds: (Date.now() - started) / 1000,
    finished: Date.now(),
  };
  await spark.fs.put(new Blob([JSON.stringify(saved)]), `${home}/latest.json`, {
    overwrite: true,
    signal,
  });
  // A later folder belongs to a run in another tab.
  const earlier = (await spark.fs.ls(home)).filter(
    ({ path, isDirectory }) => isDirectory && path < folder,
  );
  await Promise.allSettled(earlier.map(({ path }) => spark.fs.rm(path, { recursive: true })));
  return saved;
}
