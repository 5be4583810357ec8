import { SPARK_VERSION } from '../common/spark-version.ts';
import { checkOptions, invalidArgument } from '../common/arguments.ts';
import { DataFrame } from '../engine/api/dataframe.ts';
import type { Session } from '../engine/api/session.ts';
import { castTo } from '../engine/expressions/coerce.ts';
import { refTo } from '../engine/expressions/expr.ts';
import type { DataType } from '../engine/types/data-type.ts';
import { describeJs, isRecord } from '../engine/types/values/from-js.ts';
import { Params } from '../ml/stage.ts';
import { distinctNames } from './column-names.ts';
import { reference } from './expressions.ts';
import { KNOWN_NAMES } from './imports.ts';
import { Lineage } from './lineage.ts';
import { call, dict, keywords, member, method, pathIn, step, text, value } from './python/code.ts';
import type { Code } from './python/code.ts';
import { writeStatements } from './python/statements.ts';
import { Variables } from './python/variables.ts';
import type { ExportedFiles, ExportedMetric, PySparkOptions, PySparkRequest } from './request.ts';
import { instructionsText, notebookText, scriptText } from './script.ts';
import { Translation } from './translation.ts';
import { parquetSession } from './parquet.ts';

const OPTIONS = [
  'results',
  'models',
  'metrics',
  'steps',
  'madeFrom',
  'title',
  'materialize',
  'signal',
  'onProgress',
];
const EXAMPLE = 'toPySpark({ results: { name: dataFrame } })';

/** Spark's lineage of an ALS fit overflows its stack beyond this, unless it is checkpointed. */
const MOST_ALS_ITERATIONS = 15;

function tablesIn(metric: ExportedMetric): DataFrame[] {
  return 'psi' in metric ? [metric.reference, metric.current] : [metric.of];
}

function checkAll(
  what: string,
  given: unknown,
  wanted: string,
  fits: (item: never) => boolean,
): void {
  if (!isRecord(given))
    throw invalidArgument(
      `toPySpark's ${what} cannot be ${describeJs(given)}. Give an object, as in ${EXAMPLE}.`,
    );
  for (const [name, item] of Object.entries(given)) {
    if (!fits(item as never))
      throw invalidArgument(
        `"${name}" among the ${what} must be ${wanted}, but is ${item instanceof Promise ? 'a promise: await it first' : describeJs(item)}.`,
      );
  }
}

/** Gives the names of the folders that the script writes. */
function checkRequest({
  results = {},
  models = {},
  metrics = {},
  steps = {},
  madeFrom = [],
}: PySparkRequest): string[] {
  const isTable = (item: unknown): boolean => item instanceof DataFrame;
  checkAll('results', results, 'a DataFrame', isTable);
  checkAll('models', models, 'a model or pipeline', (item: unknown) => item instanceof Params);
  checkAll(
    'steps',
    steps,
    'a DataFrame or a stage',
    (item: unknown) => isTable(item) || item instanceof Params,
  );
  checkAll(
    'metrics',
    metrics,
    '{ evaluator, of } or { psi, reference, current }',
    (item: ExportedMetric) =>
      isRecord(item as unknown) &&
      ('psi' in item || item.evaluator instanceof Params) &&
      tablesIn(item).every(isTable),
  );
  if (
    !madeFrom.every(
      (pair) => pair.every(isTable) && String(pair[0].columns) === String(pair[1].columns),
    )
  )
    throw invalidArgument(
      'madeFrom takes pairs of DataFrames with the same columns: the stored one, and its source.',
    );
  const folders = [
    ...Object.keys(results),
    ...Object.keys(models),
    ...(Object.keys(metrics).length > 0 ? ['metrics'] : []),
  ];
  if (folders.length === 0) throw invalidArgument(`There is nothing to export. Write ${EXAMPLE}.`);
  const stray = folders.find(
    (name, i) =>
      !/^[\p{L}\d][\p{L}\d_ .-]*$/u.test(name) ||
      folders.findIndex((other) => other.toLowerCase() === name.toLowerCase()) < i,
  );
  if (stray === undefined) return folders;
  throw invalidArgument(
    `${describeJs(stray)} cannot name a folder of the output. Give each a name of its own, in letters, digits, "_" and "-".`,
  );
}

function lineageOf({ results = {}, models = {}, metrics = {}, madeFrom = [] }: PySparkRequest): {
  lineage: Lineage;
  session?: Session;
} {
  const lineage = new Lineage(
    new Map(madeFrom.map(([stored, source]) => [stored.plan, source.plan])),
  );
  const tables = [...Object.values(results), ...Object.values(metrics).flatMap(tablesIn)];
  for (const { plan } of tables) lineage.addPlan(plan);
  for (const model of Object.values(models)) lineage.addStage(model);
  const sessions = new Set(
    [...tables, ...[...lineage.births].map(({ dataset }) => dataset)].map(({ session }) => session),
  );
  if (sessions.size > 1)
    throw invalidArgument(
      'These tables belong to more than one cluster. Export those of each apart.',
    );
  return { lineage, session: [...sessions][0] };
}

async function writing(context: Translation, name: string, { plan }: DataFrame): Promise<Code> {
  const table = await context.tables.of(plan);
  // Parquet has no type for a bare null.
  const exprs = plan.output.map((field) =>
    castTo(refTo(field), field.type.replace(/\bvoid\b(?!:)/g, 'string') as DataType),
  );
  const { code } = table.select(exprs, plan.output, distinctNames(plan.output));
  return method(
    member(code, 'write'),
    'parquet',
    pathIn('output', name),
    ...keywords({ mode: text('overwrite') }),
  );
}

async function measuring(
  { tables, stages, spell }: Translation,
  metric: ExportedMetric,
): Promise<Code> {
  const given: Code[] = [];
  for (const { plan } of tablesIn(metric))
    given.push((await tables.of(plan)).arranged(plan.output).code);
  if (!('psi' in metric)) return method(await stages.of(metric.evaluator), 'evaluate', ...given);
  const { name } = metric.reference.field(metric.psi);
  const options = keywords({
    buckets: metric.buckets === undefined ? undefined : value(metric.buckets),
    by_quantile: metric.bucketType === 'quantile' ? 'True' : undefined,
  });
  return call('psi', ...given, reference(spell(name)), ...options);
}

async function endingsOf(
  context: Translation,
  { results = {}, models = {}, metrics = {} }: PySparkRequest,
): Promise<Code[]> {
  const endings: Code[] = [];
  for (const [name, table] of Object.entries(results))
    endings.push(await writing(context, name, table));
  for (const [name, model] of Object.entries(models))
    endings.push(
      method(
        method(method(await context.stages.of(model), 'write'), 'overwrite'),
        'save',
        pathIn('output', name),
      ),
    );
  const measures: [Code, Code][] = [];
  for (const [name, metric] of Object.entries(metrics))
    measures.push([text(name), await measuring(context, metric)]);
  if (measures.length > 0)
    endings.push(call('report', step('metrics', dict(measures)), pathIn('output', 'metrics')));
  return endings;
}

export async function exportToPySpark(request: PySparkOptions): Promise<ExportedFiles> {
  checkOptions('toPySpark', request, OPTIONS);
  const folders = checkRequest(request);
  const {
    results,
    models,
    steps,
    title = 'Percik job',
    materialize = false,
    signal,
    onProgress,
  } = request;
  const { lineage, session = parquetSession() } = lineageOf(request);
  const names = new Map(
    [results, models, steps].flatMap((named = {}) =>
      Object.entries(named).map(([name, thing]): [object, string] => [
        thing instanceof DataFrame ? thing.plan : thing,
        name,
      ]),
    ),
  );
  const context = new Translation(session, lineage, names, materialize, { signal });
  onProgress?.({ fraction: 0.1, message: 'Finding the partitions' });
  await context.placements.survey();
  onProgress?.({ fraction: 0.4, message: 'Checking and packing the data' });
  const endings = await endingsOf(context, request);
  const statements = writeStatements(endings, new Variables(KNOWN_NAMES), lineage.births.size > 0);
  const isDeep = [...lineage.stages, ...[...lineage.births].map(({ estimator }) => estimator)].some(
    (stage) =>
      (stage as Params).kind === 'ALS' &&
      Number((stage as Params).params.maxIter) > MOST_ALS_ITERATIONS,
  );
  const checkpoints = isDeep
    ? [`spark.sparkContext.setCheckpointDir(${pathIn('output', '_checkpoints')})`]
    : [];
  const notes = [...context.notes];
  const script = {
    ...statements,
    steps: [...checkpoints, ...statements.steps],
    title: String(title),
    settings: session.settings,
    inputs: context.inputs.arguments,
    notes,
  };
  const texts = {
    'job.py': scriptText(script),
    'job.ipynb': notebookText(script),
    'requirements.txt': `pyspark[ml]==${SPARK_VERSION}\n`,
    'README.md': instructionsText(script, folders),
  };
  onProgress?.({ fraction: 1, message: 'Done' });
  const files = Object.fromEntries([
    ...Object.entries(texts).map(([name, content]) => [name, new Blob([content])]),
    ...[...context.inputs.files].map(([name, blob]) => [`data/${name}`, blob]),
  ]);
  return { files, notes };
}
