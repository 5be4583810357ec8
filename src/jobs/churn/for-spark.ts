// The loop as Spark scripts, and the Airflow DAGs that submit them.
import { ml, toPySpark } from '../../index.ts';
import type {
  DataFrame,
  ExportedFiles,
  ExportedMetric,
  JobOptions,
  PySparkRequest,
} from '../../index.ts';
import { stepsOf } from '../job.ts';
import type { RunOptions } from '../job.ts';
import dags from './churn_dags.py?raw';
import { fitForest, qualityEvaluator, scoresOf } from './model.ts';
import type { Goal } from './model.ts';
import { drawBatch, LARGE_FALL, splitOf, stored } from './turn.ts';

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
    airflow dags test churn_train 2025-01-01
    airflow dags test churn_simulate 2025-01-02
    airflow dags test churn_monitor 2025-01-02

Each task works on the day of its run's logical date, so any run can be cleared and run again.
The batch of 2025-01-02 has a drifted column, so the monitor takes its drift branch. Variables of the environment
move the work: \`CHURN_DATA\` is the folder of data, \`CHURN_WORK\` the folder for batches and models, and \`CHURN_SUBMIT\` is the command, such as
\`spark-submit --master yarn\`. For real data, point \`churn_simulate\` at the source of your batches.

${NOTES.map((note) => `- ${note}\n`).join('')}`;

/** `history` is absent on the first day. */
async function training(
  batch: DataFrame,
  history: DataFrame | undefined,
  goal: Goal,
  options: JobOptions,
): Promise<PySparkRequest & { models: { model: ml.PipelineModel } }> {
  const { train, test } = splitOf(batch, history, goal);
  const model = await fitForest(train, goal, options);
  const scores = scoresOf(model, test, goal);
  return {
    results: { test, scores },
    models: { model },
    metrics: { quality: { evaluator: qualityEvaluator(goal), of: scores } },
    steps: { train },
  };
}

export async function loopForSpark(
  table: DataFrame,
  goal: Goal & { readonly batchRows: number },
  options: RunOptions,
): Promise<ExportedFiles> {
  const { spark, folder, signal } = options;
  const step = stepsOf(options, 5);
  // A stored table has no past, so a script reads it from a file that can be swapped.
  const reference = await stored(spark, table, `${folder}/reference`, { signal });
  const batches: DataFrame[] = [];
  const drawing = step('Drawing batches');
  for (const [i, kind] of (['feature', 'none', 'relation'] as const).entries()) {
    const wanted = { day: i + 1, plan: { kind, column: '' } };
    const { batch } = await drawBatch(spark, reference, goal, wanted, { signal });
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
