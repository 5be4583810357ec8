import { toPySpark } from '../../index.ts';
import type { DataFrame, ExportedFiles, JobOptions, Percik, PySparkRequest } from '../../index.ts';
import type { Doubt } from '../../jobs/job.ts';
import { runTracked } from '../../jobs/tracked.ts';
import { APP_FOLDER } from '../data/app-folder.ts';
import { openTable, samplePath, stampOf, storeFile } from '../data/workspace.ts';
import { askingBeforeUnload, Task } from '../parts/task.svelte.ts';
import type { HostOptions } from '../shell/host.ts';
import type { JobView } from './job-views.ts';
import { SavedRuns } from './saved-runs.ts';
import type { SavedRun } from './saved-runs.ts';

interface Opened {
  readonly data: string;
  readonly stamp: string;
  readonly doubts?: readonly Doubt[];
  readonly table: DataFrame;
  readonly rows: number;
  readonly survey: object;
}

/** In an address, each setting is JSON under its own name. */
export function paramsOf(settings: object): Record<string, string> {
  return Object.fromEntries(
    Object.entries(settings).map(([name, value]) => [name, JSON.stringify(value)]),
  );
}

function settingsIn(params: Readonly<Record<string, string | undefined>>): object {
  return Object.fromEntries(
    Object.entries(params).flatMap(([name, text]) => {
      try {
        return [[name, JSON.parse(text ?? '')]];
      } catch {
        return [[name, text]];
      }
    }),
  );
}

function settingAt(settings: object, path: string): unknown {
  return path
    .split('.')
    .reduce<unknown>((value, name) => (value as Record<string, unknown>)?.[name], settings);
}

const isSame = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

/** One job's page. It outlives the page itself, so a run goes on while the user looks elsewhere. */
export class JobState {
  data = $state('');
  opened = $state.raw<Opened>();
  settings = $state.raw<object>({});
  saved = $state.raw<SavedRun>();
  /** What the run that is under way has found, while it works on the rest. */
  earlyFinding = $state.raw<readonly [string, string]>();
  readonly opening = new Task();
  readonly running = new Task();
  readonly #runs: SavedRuns;
  #confirmed = $state.raw<readonly Doubt[]>([]);
  /** The table that was open last, to go back to if opening another is stopped. */
  #lastOpened: Opened | undefined;
  #openings = 0;
  #choices = 0;
  /** Settings that came in a link without a table, and so wait for the user's. */
  #linked: object = {};
  #hasRun = false;
  /** The tables and models of a run, which do not outlive the tab as its result does. */
  #shared: { finished: number; work: PySparkRequest } | undefined;

  constructor(
    readonly spark: Percik,
    readonly view: JobView,
    private readonly host: HostOptions,
  ) {
    this.#runs = new SavedRuns(spark, view.job.id);
  }

  get params(): Record<string, string> {
    return { data: this.data, ...paramsOf(this.settings) };
  }

  /** The unsure guesses that the user has neither changed nor confirmed. */
  get doubts(): Doubt[] {
    return (this.opened?.doubts ?? []).filter(
      (doubt) =>
        isSame(settingAt(this.settings, doubt.setting), doubt.value) &&
        !this.#confirmed.some((confirmed) => isSame(confirmed, doubt)),
    );
  }

  get question(): string | undefined {
    return this.opened && this.view.job.question?.(this.opened.survey, this.settings);
  }

  /** Whether the last result came from the chosen table, as that is now. */
  get isResultOfTable(): boolean {
    const { saved, opened } = this;
    const hasChanged = saved?.stamp !== undefined && opened && opened.stamp !== saved.stamp;
    return saved?.data === this.data && !hasChanged;
  }

  get isResultCurrent(): boolean {
    return this.isResultOfTable && isSame(this.saved?.settings, this.settings);
  }

  confirm(doubt: Doubt): void {
    this.#confirmed = [...this.#confirmed, doubt];
  }

  change(changed: object): void {
    this.settings = { ...this.settings, ...changed };
    this.running.error = undefined;
  }

  /** Takes the table and settings from the address, or else from before, or else the sample. */
  async restore({ data, ...params }: Readonly<Record<string, string | undefined>>): Promise<void> {
    const { spark, view } = this;
    const choices = this.#choices;
    if (!this.running.isRunning)
      this.saved = await this.running.run('Looking for the last result', () => this.#runs.latest());
    const earlier = this.data ? this : this.saved;
    const isStillThere = !data && earlier && (await spark.fs.exists(earlier.data));
    // What the user chose meanwhile, or is still uploading, comes first.
    if (this.#choices !== choices || (!data && this.opening.isRunning)) return;
    if (!data) this.#linked = settingsIn(params);
    if (data) await this.open(data, settingsIn(params));
    else if (isStillThere) await this.open(earlier.data, { ...earlier.settings, ...this.#linked });
    else await this.open(samplePath(view.job.sample), this.#linked);
    if (this.host.runsAtOnce && !this.#hasRun) void this.run();
  }

  choose(source: string | File): Promise<void> {
    this.#choices++;
    const { portable = [] } = this.view.job;
    const kept = Object.entries(this.settings).filter(([name]) => portable.includes(name));
    return this.open(source, { ...Object.fromEntries(kept), ...this.#linked });
  }

  async open(source: string | File, wanted: object = {}): Promise<void> {
    const { spark, view } = this;
    const opening = ++this.#openings;
    if (source !== this.data) {
      this.opened = undefined;
      this.running.error = undefined;
    }
    const found = await this.opening.run('Opening the table', async (options) => {
      const data =
        typeof source === 'string'
          ? source
          : await askingBeforeUnload(() => storeFile(spark, source, '/data', options));
      if (!options.signal.aborted) this.data = data;
      const { table } = await openTable(spark, data, {
        ...view.job.readOptions?.(data),
        ...options,
      });
      options.onProgress({ fraction: 1, message: 'Looking at the columns' });
      const { signal } = options;
      return {
        data,
        stamp: await stampOf(spark, data),
        table,
        rows: await table.count({ signal }),
        ...(await view.job.survey(table, wanted, { signal })),
      };
    });
    if (opening !== this.#openings) return;
    if (found) {
      if (found.data !== this.#lastOpened?.data) this.#confirmed = [];
      this.opened = this.#lastOpened = found;
      if (!isSame(this.settings, found.settings)) this.running.error = undefined;
      this.settings = found.settings;
    } else if (this.opening.error) {
      this.opened = undefined;
      this.#tellFailure(this.opening);
    }
  }

  /** Goes back to the table that was open before. */
  stopOpening(): void {
    this.opening.stop();
    this.opened = this.#lastOpened;
    this.data = this.#lastOpened?.data ?? this.data;
  }

  async run(): Promise<void> {
    const { spark, view, opened, data, settings, doubts, question } = this;
    if (!opened) return;
    if (question) return this.host.tell?.('error', { job: view.job.id, message: question });
    this.#hasRun = true;
    this.earlyFinding = undefined;
    let work: PySparkRequest | undefined;
    const saved = await this.running.run('Starting', (options) => {
      const run = (folder: string): Promise<object> =>
        runTracked(view.job, opened.table, opened.survey, settings, {
          ...options,
          spark,
          folder,
          path: data,
          onProgress: (progress) => {
            options.onProgress(progress);
            this.host.tell?.('progress', { job: view.job.id, ...progress });
          },
          onFinding: (finding) => {
            if (!options.signal.aborted) this.earlyFinding = finding;
          },
          share: (given) => (work = given),
        });
      const input = { data, stamp: opened.stamp, settings, doubts };
      return askingBeforeUnload(() => this.#runs.add(input, run, options));
    });
    if (!saved) return this.#tellFailure(this.running);
    this.saved = saved;
    this.#shared = work && { finished: saved.finished, work };
    const { seconds, result } = saved;
    this.host.tell?.('result', { job: view.job.id, settings, seconds, result });
  }

  #tellFailure({ error }: Task): void {
    if (error) this.host.tell?.('error', { job: this.view.job.id, message: error });
  }

  /** The job as its page now has it, for Spark. It is run first, unless that was done in this visit. */
  async forSpark(options: JobOptions): Promise<ExportedFiles | undefined> {
    const [{ spark, opened, settings }, { job }] = [this, this.view];
    if (opened && job.forSpark) {
      const folder = `${APP_FOLDER}/export/${Date.now()}`;
      return job
        .forSpark(opened.table, settings, { ...options, spark, folder })
        .finally(() => spark.fs.rm(folder, { recursive: true }).catch(() => undefined));
    }
    const current = (): PySparkRequest | undefined =>
      this.isResultCurrent && this.#shared?.finished === this.saved?.finished
        ? this.#shared?.work
        : undefined;
    if (!current()) await this.run();
    const work = current();
    return work && toPySpark({ ...work, title: job.title, ...options });
  }
}
