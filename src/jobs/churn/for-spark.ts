// The loop as Spark scripts, and the Airflow DAGs that submit them.
import { ml, ops, toPySpark } from '../../index.ts';
import type {
  DataFrame,
  ExportedFiles,
  ExportedMetric,
  JobOptions,
  Percik,
  PySparkRequest,
} from '../../index.ts';
import { stepsOf } from '../job.ts';
import type { RunOptions } from '../job.ts';
import dags from './churn_dags.py?raw';
import { cleaned, fitForest, qualityEvaluator, scoresOf } from './model.ts';
import type { Goal } from './model.ts';
import { LARGE_FALL } from './monitor-dag.ts';

const NOTES = [
  'The simulator has no counterpart on Spark. Its workflow there delivers, in turn, three batches that were drawn here.',
  "The monitor on Spark goes by each column's PSI and by the champion's quality. It leaves out the drift report's other measures.",
];

const INSTRUCTIONS = `
## Airflow

\`airflow/churn_dags.py\` has the three workflows, which submit the scripts beside it. It is for Airflow 3.

    pip install -r airflow/requirements.txt
    export AIRFLOW__CORE__DAGS_FOLDER="$PWD/airflow"
    airflow db migrate
    airflow dags test churn_train
    airflow dags test churn_simulate
    airflow dags test churn_monitor

The first batch has a drifted column, so the monitor takes its drift branch. Variables of the environment
move the work: \`CHURN_DATA\` is the folder of data, \`CHURN_WORK\` the folder for batches and models, and \`CHURN_SUBMIT\` is the command, such as
\`spark-submit --master yarn\`. For real data, point \`churn_simulate\` at the source of your batches.

${NOTES.map((note) => `- ${note}\n`).join('')}`;

/** A table as one with no past, so that a script reads it from a file that can be swapped. */
async function stored(
  spark: Percik,
  rows: DataFrame,
  path: string,
  options: JobOptions,
): Promise<DataFrame> {
  await rows.write.mode('overwrite').parquet(path, options);
  return spark.read.parquet(path, options);
}

/** `history` is absent on the first day. */
async function training(
  batch: DataFrame,
  history: DataFrame | undefined,
  goal: Goal,
  options: JobOptions,
): Promise<PySparkRequest & { models: { model: ml.PipelineModel } }> {
  const [fresh, test] = cleaned(batch).randomSplit([0.8, 0.2], goal.seed);
  const train = history ? cleaned(history).union(fresh) : fresh;
  const model = await fitForest(train, goal, options);
  const scores = scoresOf(model, test, goal);
  return {
    results: { test, scores },
    models: { model },
    metrics: { quality: { evaluator: qualityEvaluator(goal), of: scores } },
    steps: { fresh, train },
  };
}

export async function loopForSpark(
  table: DataFrame,
  goal: Goal & { readonly batchRows: number },
  options: RunOptions,
): Promise<ExportedFiles> {
  const [step, { spark, folder, signal }] = [stepsOf(options, 5), options];
  const reference = await stored(spark, table, `${folder}/reference`, { signal });
  const batches: DataFrame[] = [];
  const drawing = step('Drawing batches');
  for (const [i, drift] of (['feature', 'none', 'relation'] as const).entries()) {
    const wanted = {
      label: goal.label,
      rows: goal.batchRows,
      seed: 1000 * goal.seed + i + 1,
      drift,
    };
    const { batch } = await ops.simulateBatch(reference, { ...wanted, signal });
    batches.push(await stored(spark, batch, `${folder}/batch-${i}`, drawing));
  }
  const [batch] = batches;
  const first = await training(table, undefined, goal, step('Training the first model'));
  const later = await training(batch, reference, goal, step('Training on a batch'));
  // A loaded model has no past either.
  const champion = await ml.load<ml.PipelineModel>(spark, await first.models.model.toBlob());
  const championOn = (rows: DataFrame): ExportedMetric => ({
    evaluator: qualityEvaluator(goal),
    of: scoresOf(champion, rows, goal),
  });
  const drift = goal.features.map((name) => [
    `psi ${name}`,
    { psi: name, reference, current: batch },
  ]);
  const scripts: Record<string, PySparkRequest> = {
    first_model: { ...first, results: { ...first.results, batch: table } },
    deliver: { results: { batch }, steps: { batch } },
    monitor: {
      metrics: { ...Object.fromEntries(drift), champion: championOn(batch) },
      steps: { reference, batch, champion },
    },
    retrain: {
      ...later,
      metrics: { ...later.metrics, champion: championOn(later.results?.test as DataFrame) },
      steps: { ...later.steps, history: reference, batch, champion },
    },
  };

  const { files: own, notes } = await toPySpark({
    ...first,
    title: 'Churn monitoring',
    ...step('Exporting the job'),
  });
  const files = { ...own, 'README.md': new Blob([own['README.md'], INSTRUCTIONS]) } as Record<
    string,
    Blob
  >;
  const writing = step('Exporting the workflows');
  for (const [name, request] of Object.entries(scripts)) {
    const exported = await toPySpark({ ...request, title: `Churn: ${name}`, ...writing });
    files[`airflow/scripts/${name}.py`] = exported.files['job.py'];
  }
  for (const [i, rows] of batches.entries()) {
    const exported = await toPySpark({ results: { batch: rows }, signal });
    for (const [path, blob] of Object.entries(exported.files))
      if (path.startsWith('data/')) files[path.replace('data/batch', `data/batches/${i}`)] = blob;
  }
  files['airflow/churn_dags.py'] = new Blob([
    dags.replace(/(?<=^LARGE_FALL = ).*/m, String(LARGE_FALL)),
  ]);
  files['airflow/.airflowignore'] = new Blob(['scripts/\n']);
  files['airflow/requirements.txt'] = new Blob(['apache-airflow>=3,<4\npyarrow\n']);
  return { files, notes: [...notes, ...NOTES] };
}
