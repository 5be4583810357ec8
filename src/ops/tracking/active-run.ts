import { checkOptions, checkWhole, invalidArgument } from '../../common/arguments.ts';
import { checkJobOptions } from '../../common/job-options.ts';
import type { JobOptions } from '../../common/job-options.ts';
import type { DataFrame } from '../../engine/api/dataframe.ts';
import { describeJs, entryOf } from '../../engine/types/values/from-js.ts';
import { checkNoMore, checkRecord } from '../arguments.ts';
import { checkName, keyOf, notFound } from '../records.ts';
import type { Records, RecordTransaction } from '../records.ts';
import { checkModel, inferSignature } from '../signature.ts';
import type { SavableModel } from '../signature.ts';
import type { Workspace } from '../workspace.ts';
import { artifactFolder, MODEL_ARTIFACT, RUN_STATUSES } from './run.ts';
import type { MetricPoint, Run, RunStatus } from './run.ts';

export interface ModelOptions extends JobOptions {
  /** Rows such as it takes, from which its inputs are learnt for forms and checks. */
  readonly inputExample?: DataFrame;
}

/** For each metric of a run. */
interface Progress {
  readonly points: number;
  readonly step: number;
}

export function asTexts(
  what: string,
  values: Readonly<Record<string, unknown>>,
): Record<string, string> {
  checkRecord(`The ${what}s`, values);
  const text = (value: unknown): string =>
    typeof value === 'object' && value !== null ? JSON.stringify(value) : String(value);
  return Object.fromEntries(
    Object.entries(values).map(([key, value]) => [
      checkName(`The name of a ${what}`, key),
      text(value),
    ]),
  );
}

/** Writes to one run. Calls take effect in the order in which they are made. */
export class ActiveRun {
  readonly runId: string;
  readonly #records: Records;
  readonly #spark: Workspace;
  #hasEnded = false;

  /** @internal */
  constructor(runId: string, records: Records, spark: Workspace) {
    this.runId = runId;
    this.#records = records;
    this.#spark = spark;
  }

  /** @internal */
  get hasEnded(): boolean {
    return this.#hasEnded;
  }

  logParam(key: string, value: unknown): Promise<void> {
    return this.logParams({ [key]: value });
  }

  /** As in MLflow, values are kept as text, and cannot be changed. */
  async logParams(values: Readonly<Record<string, unknown>>): Promise<void> {
    const texts = asTexts('parameter', values);
    await this.#change(({ params }) => {
      const changed = Object.keys(texts).find(
        (key) => (entryOf(params, key) ?? texts[key]) !== texts[key],
      );
      if (changed === undefined) return { params: { ...params, ...texts } };
      throw invalidArgument(
        `The parameter "${changed}" is "${params[changed]}" already, and cannot change within a run. Start another run, or log a metric.`,
      );
    });
  }

  logMetric(key: string, value: number, options?: { readonly step?: number }): Promise<void> {
    return this.logMetrics({ [key]: value }, options);
  }

  async logMetrics(
    values: Readonly<Record<string, number>>,
    options: { readonly step?: number } = {},
  ): Promise<void> {
    checkOptions('logMetric', options, ['step']);
    checkRecord('The metrics', values);
    const [step, timestamp] = [checkWhole('step', options.step ?? 0, 0), Date.now()];
    for (const [key, value] of Object.entries(values)) {
      checkName('The name of a metric', key);
      if (!Number.isFinite(value))
        throw invalidArgument(
          `The metric "${key}" cannot be ${describeJs(value)}. Give a finite number.`,
        );
    }
    await this.#change(async ({ metrics }, records) => {
      const latest: [string, number][] = [];
      for (const [key, value] of Object.entries(values)) {
        const series = keyOf('metric', this.runId, key);
        const progress = (await records.get<Progress>(series)) ?? { points: 0, step };
        records.put(series, {
          points: progress.points + 1,
          step: Math.max(step, progress.step),
        } satisfies Progress);
        records.put(keyOf('metric', this.runId, key, progress.points), {
          value,
          step,
          timestamp,
        } satisfies MetricPoint);
        if (step >= progress.step) latest.push([key, value]);
      }
      return { metrics: { ...metrics, ...Object.fromEntries(latest) } };
    });
  }

  setTag(key: string, value: unknown): Promise<void> {
    return this.setTags({ [key]: value });
  }

  async setTags(values: Readonly<Record<string, unknown>>): Promise<void> {
    const texts = asTexts('tag', values);
    await this.#change(({ tags }) => ({ tags: { ...tags, ...texts } }));
  }

  /** Notes a stored file or folder that the run read, with its checksum. */
  async logInput(path: string, ...extra: never[]): Promise<void> {
    checkNoMore('logInput', extra, 'Give only the path, and say the rest in a tag.');
    const { fs } = this.#spark;
    const input = { path, checksum: await fs.checksum(path), size: await fs.du(path) };
    await this.#change(({ inputs }) => ({
      inputs: [...inputs.filter((other) => other.path !== path), input],
    }));
  }

  async logArtifact(content: Blob | string, name: string): Promise<void> {
    if (
      checkName('The name of an artifact', name)
        .split('/')
        .some((part) => ['', '.', '..'].includes(part))
    )
      throw invalidArgument(
        `An artifact cannot be named "${name}". Give a name such as "plots/roc.svg".`,
      );
    await this.#store(typeof content === 'string' ? new Blob([content]) : content, name, {});
  }

  /** Resolves to the model's address, for `registry.registerModel`. */
  async logModel(model: SavableModel, options: ModelOptions = {}): Promise<string> {
    checkJobOptions('logModel', options, ['inputExample']);
    const { inputExample, signal, onProgress } = options;
    checkModel('logModel', model);
    const signature = inputExample && (await inferSignature(model, inputExample, { signal }));
    await this.#store(await model.toBlob(), MODEL_ARTIFACT, { signal, onProgress });
    await this.#change(() => ({ model: { signature } }));
    return `runs:/${this.runId}/model`;
  }

  async end(status: Exclude<RunStatus, 'RUNNING'> = 'FINISHED'): Promise<void> {
    if (!RUN_STATUSES.slice(1).includes(status))
      throw invalidArgument(
        `A run cannot end as ${describeJs(status)}. Give FINISHED, FAILED or KILLED.`,
      );
    this.#hasEnded = true;
    await this.#change(() => ({ status, endTime: Date.now() }));
  }

  async #store(content: Blob, name: string, options: JobOptions): Promise<void> {
    await this.#spark.fs.put(content, `${artifactFolder(this.runId)}/${name}`, {
      ...options,
      overwrite: true,
    });
    await this.#change(({ artifacts }) => ({ artifacts: [...new Set([...artifacts, name])] }));
  }

  #change(
    changes: (run: Run, records: RecordTransaction) => Partial<Run> | Promise<Partial<Run>>,
  ): Promise<void> {
    const key = keyOf('run', this.runId);
    return this.#records.transact(async (records) => {
      const run = await records.get<Run>(key);
      if (!run) throw notFound('run', this.runId, []);
      records.put(key, { ...run, ...(await changes(run, records)) });
    });
  }
}
