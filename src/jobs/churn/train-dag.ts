import { PercikError } from '../../index.ts';
import type { DataFrame, JobOptions, ml, ops, Percik } from '../../index.ts';
import { within } from '../tracked.ts';
import { counted } from '../words.ts';
import {
  CHAMPION,
  cleaned,
  fitForest,
  FOREST,
  MODEL_NAME,
  qualityName,
  qualityOf,
} from './model.ts';
import { latestDay, PREPARED, readDay, readHistory, readState } from './state.ts';
import type { LoopState } from './state.ts';

export const TRAIN = 'churn_train';
export const EXPERIMENT = 'Churn monitoring';

export interface Cleaned {
  readonly loop: string;
  readonly day: number;
  readonly trainRows: number;
  readonly testRows: number;
}

export interface Trained {
  readonly runId: string;
  readonly quality: number;
  readonly accuracy: number;
}

/** Null if there is none, or if it is a model of some other table. */
export async function championOn(
  spark: Percik,
  rows: DataFrame,
  state: LoopState,
  options: JobOptions,
): Promise<{ version: number; quality: number } | null> {
  try {
    const { version } = await spark.registry.getModelVersion(CHAMPION);
    const { quality } = await qualityOf(
      await spark.registry.loadModel<ml.Model>(CHAMPION, options),
      rows,
      state,
      options,
    );
    return { version, quality };
  } catch (error) {
    if (['NOT_FOUND', 'UNKNOWN_COLUMN'].includes((error as PercikError).code)) return null;
    throw error;
  }
}

/** The history and 80% of the newest batch are to train on, and its other 20% to test on. */
async function clean(spark: Percik, { signal, log }: ops.TaskContext): Promise<Cleaned> {
  const [state, day] = [await readState(spark), await latestDay(spark)];
  const [fresh, test] = cleaned(await readDay(spark, day, { signal })).randomSplit(
    [0.8, 0.2],
    state.seed,
  );
  const train = day > 0 ? cleaned(await readHistory(spark, day, { signal })).union(fresh) : fresh;
  const counts: number[] = [];
  for (const [name, rows] of Object.entries({ train, test })) {
    await rows.write.mode('overwrite').parquet(`${PREPARED}/${name}`, { signal });
    counts.push(
      await (await spark.read.parquet(`${PREPARED}/${name}`, { signal })).count({ signal }),
    );
  }
  const [trainRows, testRows] = counts;
  log(
    `Without duplicates and blanks, ${counted(trainRows, 'row')} to train on and ${testRows.toLocaleString('en')} to test on.`,
  );
  if (trainRows < 10 || testRows < 2)
    throw new PercikError(
      'EMPTY_DATA',
      `Only ${counted(trainRows + testRows, 'row is', 'rows are')} left without duplicates and blanks. Use a larger table, or leave out a column that is often blank.`,
    );
  return { loop: state.id, day, trainRows, testRows };
}

async function train(
  spark: Percik,
  { signal, log, xcomPull, runId: dagRun }: ops.TaskContext,
): Promise<Trained> {
  const [state, { day, trainRows }] = [await readState(spark), xcomPull<Cleaned>('clean')];
  const cutOff = await spark.tracking.searchRuns({
    experiments: [EXPERIMENT],
    filter: "status = 'RUNNING'",
  });
  for (const { runId, tags } of cutOff)
    if (tags.dag_run === dagRun)
      await (await spark.tracking.startRun({ runId, active: false })).end('KILLED');
  const run = await spark.tracking.startRun({
    experiment: EXPERIMENT,
    runName: `Forest of day ${day}`,
    tags: { dag_run: dagRun },
    active: false,
  });
  return within(run, async () => {
    await run.logParams({ ...FOREST, day, label: state.label, rows: trainRows, seed: state.seed });
    await run.logInput(`${PREPARED}/train`);
    const [rows, test] = [
      await spark.read.parquet(`${PREPARED}/train`, { signal }),
      await spark.read.parquet(`${PREPARED}/test`, { signal }),
    ];
    const model = await fitForest(rows.cache(), state, { signal }).finally(() => rows.unpersist());
    const { quality, accuracy } = await qualityOf(model, test, state, { signal });
    await run.logMetrics({ [qualityName(state)]: quality, accuracy });
    await run.logModel(model, { inputExample: rows, signal });
    log(`On the test rows its ${qualityName(state).toUpperCase()} is ${quality.toFixed(4)}.`);
    return { runId: run.runId, quality, accuracy };
  });
}

/** A try that was cut off may have registered it already. */
async function register(
  spark: Percik,
  { signal, log, xcomPull }: ops.TaskContext,
): Promise<number> {
  const { runId } = xcomPull<Trained>('train');
  const versions = (await spark.registry.searchRegisteredModels()).find(
    ({ name }) => name === MODEL_NAME,
  )?.versions;
  const description = `Trained on day ${xcomPull<Cleaned>('clean').day}`;
  const { version } =
    versions?.find((each) => each.runId === runId) ??
    (await spark.registry.registerModel(`runs:/${runId}/model`, MODEL_NAME, {
      description,
      signal,
    }));
  log(`It is version ${version} of ${MODEL_NAME}.`);
  return version;
}

async function compare(
  spark: Percik,
  { signal, log, xcomPull, conf }: ops.TaskContext,
): Promise<string> {
  const champion = conf.isFirst
    ? null
    : await championOn(
        spark,
        await spark.read.parquet(`${PREPARED}/test`, { signal }),
        await readState(spark),
        { signal },
      );
  const { quality } = xcomPull<Trained>('train');
  log(
    champion
      ? `On the same rows, it scores ${quality.toFixed(4)} and version ${champion.version} scores ${champion.quality.toFixed(4)}.`
      : 'This table has no champion yet.',
  );
  return !champion || quality >= champion.quality ? 'promote' : 'keep_champion';
}

export function trainDag(spark: Percik): ops.Dag {
  return {
    id: TRAIN,
    description:
      'Cleans the data, trains a forest, and makes it champion if it is no worse than the old one.',
    tasks: {
      clean: { run: (context) => clean(spark, context) },
      train: { upstream: ['clean'], run: (context) => train(spark, context) },
      register: { upstream: ['train'], run: (context) => register(spark, context) },
      compare: { upstream: ['register'], branch: (context) => compare(spark, context) },
      promote: {
        upstream: ['compare'],
        run: ({ xcomPull }) =>
          spark.registry.setAlias(MODEL_NAME, 'champion', xcomPull('register')),
      },
      keep_champion: { upstream: ['compare'], run: ({ log }) => log('The champion stays.') },
    },
  };
}
