import { PercikError } from '../../index.ts';
import type { JobOptions, ops, Percik } from '../../index.ts';
import { within } from '../tracked.ts';
import { counted } from '../words.ts';
import {
  championOn,
  championVersion,
  makeChampion,
  MODEL_NAME,
  registeredModel,
} from './champion.ts';
import { dayIn, readDay, readHistory, TRAIN } from './days.ts';
import type { Loop } from './days.ts';
import { readJournal, record } from './journal.ts';
import type { Training } from './journal.ts';
import { FOREST, qualityName } from './model.ts';
import { dayOfRun, readState } from './state.ts';
import type { LoopDay } from './state.ts';
import { isNoWorse, splitOf, storedSplit, trainOn } from './turn.ts';
import type { Split } from './turn.ts';

export const EXPERIMENT = 'Churn monitoring';

/** What each task of a run works on. */
interface Work extends LoopDay {
  readonly spark: Percik;
  readonly context: ops.TaskContext;
  readonly options: JobOptions;
  /** Whether the loop has yet to take the place of the one before it. */
  readonly isStarting: boolean;
}

/** The job gives a new loop in the run's conf. Any other run goes by its logical date. */
async function workOf(spark: Percik, context: ops.TaskContext): Promise<Work> {
  const given = { spark, context, options: { signal: context.signal } };
  const loop = context.conf.firstOf as Loop | undefined;
  if (!loop) return { ...given, ...(await dayOfRun(spark, context)), isStarting: false };
  if (!(await spark.fs.exists(loop.folder)))
    context.skip('The run of the churn job that asked for this was stopped or replaced.');
  return { ...given, loop, day: 0, isStarting: (await readState(spark))?.id !== loop.id };
}

/** Only one day's rows are kept, since each day's hold all the days before. */
async function prepare({ spark, loop, day, options }: Work): Promise<Split> {
  const batch = await readDay(spark, loop, day, options);
  const history = await readHistory(spark, loop, day, options);
  const folder = `${loop.folder}/prepared`;
  if (await spark.fs.exists(folder)) await spark.fs.rm(folder, { recursive: true });
  return storedSplit(spark, splitOf(batch, history, loop), dayIn(loop, 'prepared', day), options);
}

async function prepared(work: Work): Promise<Split> {
  const { spark, loop, day, options } = work;
  const path = dayIn(loop, 'prepared', day);
  if (!(await spark.fs.exists(`${path}/test`))) return prepare(work);
  return {
    train: await spark.read.parquet(`${path}/train`, options),
    test: await spark.read.parquet(`${path}/test`, options),
  };
}

type Sizes = Pick<Training, 'day' | 'trainRows' | 'testRows'>;

async function clean(work: Work): Promise<Sizes> {
  const { day, context, options } = work;
  const { train, test } = await prepare(work);
  const trainRows = await train.count(options);
  const testRows = await test.count(options);
  const sizes = `${counted(trainRows, 'row')} to train on and ${testRows.toLocaleString('en')} to test on`;
  context.log(`After cleaning, day ${day} has ${sizes}.`);
  if (trainRows >= 10 && testRows >= 2) return { day, trainRows, testRows };
  throw new PercikError(
    'EMPTY_DATA',
    `Cleaning leaves only ${sizes}. Use a larger table, or untick a box under "Cleaning".`,
  );
}

async function versionOf(spark: Percik, runId: string): Promise<number | undefined> {
  return (await registeredModel(spark))?.versions.find((each) => each.runId === runId)?.version;
}

/** The same day would give the same forest, so one that is still stored is used again. */
async function train(work: Work): Promise<Training> {
  const { spark, loop, day, context, options } = work;
  const runs = await spark.tracking.searchRuns({ experiments: [EXPERIMENT] });
  const earlier = (await readJournal(spark, loop, 'trainings')).findLast((old) => old.day === day);
  const isLogged = runs.some(({ runId }) => runId === earlier?.runId);
  if (earlier && (isLogged || (await versionOf(spark, earlier.runId)))) {
    context.log(`Day ${day} has its forest already. The same rows and seed would give it again.`);
    return earlier;
  }
  for (const { runId, status, tags } of runs)
    if (status === 'RUNNING' && tags.dag_run === context.runId)
      await (await spark.tracking.startRun({ runId, active: false })).end('KILLED');

  const { trainRows, testRows } = context.xcomPull<Sizes>('clean');
  const run = await spark.tracking.startRun({
    experiment: EXPERIMENT,
    runName: `Forest of day ${day}`,
    tags: { dag_run: context.runId },
    active: false,
  });
  const training = await within(run, async () => {
    const split = await prepared(work);
    await run.logParams({ ...FOREST, day, label: loop.label, rows: trainRows, seed: loop.seed });
    await run.logInput(`${dayIn(loop, 'prepared', day)}/train`);
    const { model, score } = await trainOn(split, loop, options);
    await run.logMetrics({ [qualityName(loop)]: score.quality, accuracy: score.accuracy });
    await run.logModel(model, { inputExample: split.train, ...options });
    return { day, runId: run.runId, trainRows, testRows, ...score };
  });
  await record(spark, loop, 'trainings', training, options);
  const measure = qualityName(loop).toUpperCase();
  context.log(`On the test rows its ${measure} is ${training.quality.toFixed(4)}.`);
  return training;
}

/** The run's forest as the journal has it. */
async function trainingOf({ spark, loop, context }: Work): Promise<Training> {
  const { runId } = context.xcomPull<Training>('train');
  const found = (await readJournal(spark, loop, 'trainings')).find((old) => old.runId === runId);
  return found ?? context.skip('This forest is not one of the current run of the churn job.');
}

const deleted = (what: string, taskId: string): PercikError =>
  new PercikError(
    'NOT_FOUND',
    `${what} has been deleted. Choose the task ${taskId}, and click "Clear and run again".`,
  );

async function register(work: Work): Promise<number> {
  const { spark, loop, day, context, options } = work;
  const training = await trainingOf(work);
  const { runId } = training;
  let version = await versionOf(spark, runId);
  if (version === undefined) {
    const logged = await spark.tracking.searchRuns({ filter: `run_id = '${runId}'` });
    if (logged.length === 0) throw deleted(`The run "Forest of day ${day}"`, 'train');
    const details = { description: `Trained on day ${day}`, ...options };
    ({ version } = await spark.registry.registerModel(`runs:/${runId}/model`, MODEL_NAME, details));
  }
  await record(spark, loop, 'trainings', { ...training, version }, options);
  context.log(`It is version ${version} of ${MODEL_NAME}.`);
  return version;
}

/** Whether the run's forest should be the champion, and why. */
async function judge(work: Work): Promise<{ deserves: boolean; why: string }> {
  const { spark, loop, day, options } = work;
  if (work.isStarting) return { deserves: true, why: 'It is the first model of this table.' };
  const training = await trainingOf(work);
  const { runId, version } = (await championVersion(spark)) ?? {};
  if (runId === training.runId) return { deserves: true, why: 'It is the champion already.' };
  const rival = (await readJournal(spark, loop, 'trainings')).find((old) => old.runId === runId);
  if (rival && rival.day > day) {
    const why = `The champion, version ${version}, is from day ${rival.day}. A model of day ${day} does not replace a later one.`;
    return { deserves: false, why };
  }
  const champion = await championOn(spark, (await prepared(work)).test, loop, options);
  if (!champion) return { deserves: true, why: 'This table has no champion.' };
  return {
    deserves: isNoWorse(training, champion),
    why: `On the same rows, it scores ${training.quality.toFixed(4)} and version ${champion.version} scores ${champion.quality.toFixed(4)}.`,
  };
}

async function compare(work: Work): Promise<string> {
  const { deserves, why } = await judge(work);
  work.context.log(why);
  return deserves ? 'promote' : 'keep_champion';
}

/** It judges again, since the champion may be another by the time that this task alone is cleared. */
async function promote(work: Work): Promise<void> {
  const { spark, loop, day, context, options } = work;
  const training = await trainingOf(work);
  const { deserves, why } = await judge(work);
  if (!deserves) context.skip(why);
  const version = await versionOf(spark, training.runId);
  if (version === undefined) throw deleted(`The version of day ${day}`, 'register');
  // A job that is stopped must leave the champion alone, so the job moves the first alias itself.
  if (!work.isStarting) await makeChampion(spark, version);
  await record(spark, loop, 'trainings', { ...training, isPromoted: true }, options);
  context.log(`Version ${version} is the champion${work.isStarting ? ' once the job ends' : ''}.`);
}

async function keepChampion(work: Work): Promise<void> {
  const { spark, loop, context, options } = work;
  await record(
    spark,
    loop,
    'trainings',
    { isPromoted: false, ...(await trainingOf(work)) },
    options,
  );
  context.log('The champion stays.');
}

export function trainDag(spark: Percik): ops.Dag {
  const task =
    <T>(perform: (work: Work) => Promise<T>) =>
    async (context: ops.TaskContext): Promise<T> =>
      perform(await workOf(spark, context));
  return {
    id: TRAIN,
    description:
      "Cleans the data up to the run's day, trains a forest, and makes it champion if it is no worse than the old one.",
    tasks: {
      clean: { run: task(clean) },
      train: { upstream: ['clean'], run: task(train) },
      register: { upstream: ['train'], run: task(register) },
      compare: { upstream: ['register'], branch: task(compare) },
      promote: { upstream: ['compare'], run: task(promote) },
      keep_champion: { upstream: ['compare'], run: task(keepChampion) },
    },
  };
}
