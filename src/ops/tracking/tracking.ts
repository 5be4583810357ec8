import { checkFlag, checkOptions, checkWhole, invalidArgument } from '../../common/arguments.ts';
import { checkJobOptions } from '../../common/job-options.ts';
import type { JobOptions } from '../../common/job-options.ts';
import { randomId } from '../../common/ids.ts';
import { describeJs } from '../../engine/types/values/from-js.ts';
import { checkListener, checkNoMore } from '../arguments.ts';
import { checkName, keyOf, notFound } from '../records.ts';
import type { Records } from '../records.ts';
import type { SavableModel } from '../signature.ts';
import { removeIfThere } from '../workspace.ts';
import type { Workspace } from '../workspace.ts';
import { ActiveRun, asTexts } from './active-run.ts';
import type { ModelOptions } from './active-run.ts';
import { parseFilter, parseOrder } from './filter.ts';
import { artifactFolder } from './run.ts';
import type { MetricPoint, Run } from './run.ts';

export interface Experiment {
  readonly name: string;
  readonly creationTime: number;
}

export interface StartRunOptions {
  /** It is made if it is new. By default that of `setExperiment`, or "Default". */
  readonly experiment?: string;
  readonly runName?: string;
  readonly tags?: Readonly<Record<string, unknown>>;
  /** Takes up an earlier run again. */
  readonly runId?: string;
  /** With `false`, only the returned run writes to it, and not `tracking.logMetric` and the like. */
  readonly active?: boolean;
}

export interface SearchOptions {
  /** By default all. */
  readonly experiments?: readonly string[];
  /** Such as `metrics.auc > 0.8 AND params.model = 'forest'`. */
  readonly filter?: string;
  /** Such as `['metrics.auc DESC']`; by default the newest first. */
  readonly orderBy?: readonly string[];
  readonly maxResults?: number;
}

/** Experiments and their runs, in MLflow's words. The `log…` calls go to the latest run that has not ended. */
export class Tracking {
  readonly #records: Records;
  readonly #spark: Workspace;
  #started: ActiveRun[] = [];
  #experiment = 'Default';
  #lastStart = 0;

  /** @internal */
  constructor(records: Records, spark: Workspace) {
    this.#records = records;
    this.#spark = spark;
  }

  setExperiment(name: string): void {
    this.#experiment = checkName("An experiment's name", name);
  }

  async searchExperiments(...extra: never[]): Promise<Experiment[]> {
    checkNoMore('searchExperiments', extra, 'It gives them all; filter that array.');
    return this.#records.list(keyOf('experiment', ''));
  }

  async startRun(options: StartRunOptions = {}): Promise<ActiveRun> {
    checkOptions('startRun', options, ['experiment', 'runName', 'tags', 'runId', 'active']);
    const {
      experiment = this.#experiment,
      runId = randomId(4),
      runName = `run-${String(runId).slice(0, 6)}`,
      tags = {},
      active = true,
    } = options;
    checkFlag('active', active);
    // Runs that start within a millisecond keep their order.
    const startTime = (this.#lastStart = Math.max(Date.now(), this.#lastStart + 0.001));
    const texts = asTexts('tag', tags);
    const home = keyOf('experiment', checkName("An experiment's name", experiment));
    const fresh = {
      runId,
      runName: checkName("A run's name", runName),
      experiment,
      startTime,
      params: {},
      metrics: {},
      tags: {},
      inputs: [],
      artifacts: [],
    };
    const resumed = options.runId === undefined ? undefined : await this.getRun(runId);
    if (resumed && (options.experiment ?? resumed.experiment) !== resumed.experiment)
      throw invalidArgument(
        `The run ${runId} is in the experiment "${resumed.experiment}", and cannot move to "${experiment}". Leave out one of the two options.`,
      );
    await this.#records.transact(async (records) => {
      const earlier = await records.get<Run>(keyOf('run', runId));
      if (!earlier && !(await records.get(home)))
        records.put(home, { name: experiment, creationTime: startTime } satisfies Experiment);
      records.put(keyOf('run', runId), {
        ...fresh,
        ...earlier,
        runName: options.runName ?? earlier?.runName ?? runName,
        tags: { ...earlier?.tags, ...texts },
        status: 'RUNNING',
        endTime: undefined,
      } satisfies Run);
    });
    const run = new ActiveRun(runId, this.#records, this.#spark);
    if (active) this.#started = [...this.#started.filter(({ hasEnded }) => !hasEnded), run];
    return run;
  }

  activeRun(): ActiveRun | undefined {
    return this.#started.findLast(({ hasEnded }) => !hasEnded);
  }

  async logParam(key: string, value: unknown): Promise<void> {
    return this.#active().logParam(key, value);
  }

  async logParams(values: Readonly<Record<string, unknown>>): Promise<void> {
    return this.#active().logParams(values);
  }

  async logMetric(key: string, value: number, options?: { readonly step?: number }): Promise<void> {
    return this.#active().logMetric(key, value, options);
  }

  async logMetrics(
    values: Readonly<Record<string, number>>,
    options?: { readonly step?: number },
  ): Promise<void> {
    return this.#active().logMetrics(values, options);
  }

  async setTag(key: string, value: unknown): Promise<void> {
    return this.#active().setTag(key, value);
  }

  async logInput(path: string, ...extra: never[]): Promise<void> {
    return this.#active().logInput(path, ...extra);
  }

  async logArtifact(content: Blob | string, name: string): Promise<void> {
    return this.#active().logArtifact(content, name);
  }

  async logModel(model: SavableModel, options?: ModelOptions): Promise<string> {
    return this.#active().logModel(model, options);
  }

  async endRun(status?: Parameters<ActiveRun['end']>[0]): Promise<void> {
    return this.activeRun()?.end(status);
  }

  async getRun(runId: string): Promise<Run> {
    const run = await this.#records.get<Run>(keyOf('run', String(runId)));
    if (run) return run;
    throw notFound(
      'run',
      runId,
      (await this.searchRuns({ maxResults: 5 })).map((each) => each.runId),
    );
  }

  async searchRuns(options: SearchOptions = {}): Promise<Run[]> {
    checkOptions('searchRuns', options, ['filter', 'experiments', 'orderBy', 'maxResults']);
    const {
      experiments,
      filter = '',
      orderBy = [],
      maxResults = Number.MAX_SAFE_INTEGER,
    } = options;
    if (typeof filter !== 'string')
      throw invalidArgument(
        `filter cannot be ${describeJs(filter)}. Give text, such as "metrics.auc > 0.8".`,
      );
    for (const name of [experiments ?? []].flat()) checkName("An experiment's name", name);
    const matches = parseFilter(filter);
    const order = parseOrder([orderBy, 'start_time DESC'].flat());
    const runs = await this.#records.list<Run>(keyOf('run', ''));
    return runs
      .filter(
        (run) => (!experiments || [experiments].flat().includes(run.experiment)) && matches(run),
      )
      .sort(order)
      .slice(0, checkWhole('maxResults', maxResults, 1));
  }

  /** In order of step. */
  async getMetricHistory(runId: string, key: string): Promise<MetricPoint[]> {
    await this.getRun(runId);
    checkName('The name of a metric', key);
    return (await this.#records.list<MetricPoint>(keyOf('metric', runId, key, ''))).sort(
      (a, b) => a.step - b.step,
    );
  }

  async downloadArtifact(runId: string, name: string, options?: JobOptions): Promise<Blob> {
    checkJobOptions('downloadArtifact', options);
    const { artifacts } = await this.getRun(runId);
    if (!artifacts.includes(name)) throw notFound('artifact', name, artifacts);
    return this.#spark.fs.get(`${artifactFolder(runId)}/${name}`, options);
  }

  /** For good, with its artifacts. A model registered from it stays. */
  async deleteRun(runId: string): Promise<void> {
    await this.getRun(runId);
    await this.#records.transact((records) => {
      records.put(keyOf('run', runId), undefined);
      records.clear(keyOf('metric', runId, ''));
    });
    await removeIfThere(this.#spark, artifactFolder(runId));
  }

  /** Calls the listener after any run changes, in any tab. Returns a function that unsubscribes. */
  onChange(listener: () => void): () => void {
    return this.#records.watch([keyOf('run', '')], checkListener(listener));
  }

  #active(): ActiveRun {
    const run = this.activeRun();
    if (run) return run;
    throw invalidArgument(
      'No run is active, so there is nothing to log to. Await tracking.startRun() first.',
    );
  }
}
