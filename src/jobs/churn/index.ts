import { functions as F, PercikError } from '../../index.ts';
import type { DataFrame, JobOptions, ops, Percik } from '../../index.ts';
import { stepsOf } from '../job.ts';
import type { Job, RunOptions } from '../job.ts';
import { surveyRetention } from '../retention/survey.ts';
import type { RetentionSurvey } from '../retention/survey.ts';
import { counted, percent } from '../words.ts';
import { DAG_IDS, failureIn, morningOf, openLoop } from './loop.ts';
import { cleaned, qualityName } from './model.ts';
import { dayIn, HISTORY, NEWEST, readState, STATE, writeState } from './state.ts';
import type { LoopState } from './state.ts';
import { returned } from './timeline.ts';
import { EXPERIMENT, TRAIN } from './train-dag.ts';
import type { Cleaned, Trained } from './train-dag.ts';

export interface ChurnSettings {
  readonly label: string;
  readonly features: readonly string[];
  readonly batchRows: number;
  readonly seed: number;
}

export interface ChurnResult extends Pick<LoopState, 'id' | 'features' | 'classes'> {
  readonly finding: readonly [string, string];
  readonly notes: readonly string[];
  readonly cleanRows: number;
  readonly quality: number;
}

export const BATCH_ROWS = { least: 500, most: 100_000 };
const LEAST_ROWS = 20;

async function survey(
  table: DataFrame,
  wanted: Partial<ChurnSettings>,
  options?: JobOptions,
): Promise<{ survey: RetentionSurvey; settings: ChurnSettings }> {
  const {
    survey,
    settings: { label, features },
  } = await surveyRetention(table, { label: wanted.label, features: wanted.features }, options);
  const whole = (value: number | undefined, fallback: number): number =>
    Number.isSafeInteger(value) ? Number(value) : fallback;
  const batchRows = Math.min(
    BATCH_ROWS.most,
    Math.max(BATCH_ROWS.least, whole(wanted.batchRows, 7000)),
  );
  return { survey, settings: { label, features, batchRows, seed: whole(wanted.seed, 42) % 1e9 } };
}

/** Refuses a table that cannot be learnt from, before the earlier loop is touched. */
async function classesOf(
  rows: DataFrame,
  { label, features }: ChurnSettings,
  options: JobOptions,
): Promise<string[]> {
  if (features.length === 0)
    throw new PercikError(
      'INVALID_ARGUMENT',
      'No feature is chosen, so there is nothing to predict from. Tick at least one column.',
    );
  const sizes = await cleaned(rows)
    .groupBy(rows.col(label).cast('string').alias('value'))
    .count()
    .orderBy(F.desc('count'), 'value')
    .collect(options);
  const total = sizes.reduce((sum, { count }) => sum + Number(count), 0);
  if (total < LEAST_ROWS)
    throw new PercikError(
      'EMPTY_DATA',
      `Only ${counted(total, 'row is', 'rows are')} left without duplicates and blanks. Use a larger table, or change the columns.`,
    );
  if (sizes.length > 1) return sizes.map(({ value }) => value as string);
  throw new PercikError(
    'ONE_CLASS_LABEL',
    `Every complete row has "${sizes[0].value as string}" in the column "${label}", so there is nothing to tell apart. Choose another label.`,
  );
}

/** Stops the earlier loop's runs, and gives the time from which the clock goes on. */
async function endEarlierLoop(spark: Percik): Promise<number> {
  if (!(await spark.fs.exists(STATE))) return morningOf(Date.now());
  await openLoop(spark);
  for (const id of DAG_IDS)
    for (const { runId, endTime } of await spark.workflows.listRuns(id))
      if (!endTime) await spark.workflows.stopRun(id, runId);
  return morningOf((await readState(spark)).time);
}

async function trainFirst(
  { workflows }: Percik,
  { signal, onProgress }: JobOptions,
): Promise<ops.DagRun> {
  const { runId } = await workflows.trigger(TRAIN, { conf: { isFirst: true } });
  const report = async (): Promise<void> => {
    const { tasks } = await workflows.getRun(TRAIN, runId);
    onProgress?.({
      fraction: tasks.filter(({ endTime }) => endTime).length / tasks.length,
      message: '',
    });
  };
  const unsubscribe = workflows.onChange(() => void report().catch(() => undefined));
  const run = await workflows.wait(TRAIN, runId, { signal }).finally(async () => {
    unsubscribe();
    await workflows.stopRun(TRAIN, runId);
  });
  if (run.state === 'failed') throw failureIn(run);
  return run;
}

async function run(
  table: DataFrame,
  { candidates }: RetentionSurvey,
  settings: ChurnSettings,
  options: RunOptions,
): Promise<ChurnResult> {
  const [step, { spark, signal, path }, { label, features }] = [
    stepsOf(options, 3),
    options,
    settings,
  ];
  const rows = table.select([...features, label].map((name) => table.col(name)));
  const [classes, allRows] = [
    await classesOf(rows, settings, step('Looking at the label')),
    await table.count({ signal }),
  ];
  const time = await endEarlierLoop(spark);
  // The table may itself be one of the earlier loop's files, so it is copied before those go.
  await rows.write.parquet(`${options.folder}/day-0`, step('Storing the table'));
  const monitoring = await spark.tracking.startRun({
    experiment: EXPERIMENT,
    runName: 'Monitoring',
    active: false,
  });
  await monitoring.logParams({ ...settings, features: features.join(', ') });
  if (path) await monitoring.logInput(path);
  await monitoring.end();
  for (const folder of [HISTORY, NEWEST]) {
    if (await spark.fs.exists(folder)) await spark.fs.rm(folder, { recursive: true });
    await spark.fs.mkdir(folder);
  }
  await spark.fs.mv(`${options.folder}/day-0`, dayIn(NEWEST, 0));
  await writeState(spark, {
    version: 1,
    id: monitoring.runId,
    ...settings,
    classes,
    time,
    plan: { kind: 'random', column: '' },
  });
  await openLoop(spark);

  const first = await trainFirst(spark, step('Training the first model'));
  const [{ trainRows, testRows }, { quality, accuracy }] = [
    returned(first, 'clean') as Cleaned,
    returned(first, 'train') as Trained,
  ];
  await writeState(spark, { ...(await readState(spark)), quality });
  const cleanRows = trainRows + testRows;
  return {
    id: monitoring.runId,
    features,
    classes,
    cleanRows,
    quality,
    finding: [
      `Version ${returned<number>(first, 'register')} is the champion, with an ${qualityName({ classes }).toUpperCase()} of ${quality.toFixed(3)} on ${counted(testRows, 'test row')}.`,
      `It is right for ${percent(accuracy)} of them. Now let days pass: each brings a simulated batch, which may have drifted.`,
    ],
    notes: [
      ...candidates
        .filter(({ name, objection }) => objection && !features.includes(name))
        .map(({ name, objection }) => `Left out ${name}: it ${objection}.`),
      ...(allRows > cleanRows
        ? [`Dropped ${counted(allRows - cleanRows, 'row')} that repeat another or have a blank.`]
        : []),
    ],
  };
}

export const churnJob: Job<RetentionSurvey, ChurnSettings, ChurnResult> = {
  id: 'churn',
  title: 'Churn monitoring',
  summary: 'Train a model, watch its data drift day by day, and retrain it when that happens.',
  sample: 'synthetic_subscribers.csv',
  survey,
  run,
  async forSpark(table, settings, options) {
    const rows = table.select(
      [...settings.features, settings.label].map((name) => table.col(name)),
    );
    const classes = await classesOf(rows, settings, { signal: options.signal });
    return (await import('./for-spark.ts')).loopForSpark(rows, { ...settings, classes }, options);
  },
};
