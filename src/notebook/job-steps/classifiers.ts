import type { ChurnSettings } from '../../jobs/churn/index.ts';
import { FOREST } from '../../jobs/churn/model.ts';
import type { Derived } from '../../jobs/retention/survey.ts';
import type { Cell } from '../cells.ts';
import { literal, step } from './writing.ts';

/** Defines `preparation`, the stages from raw rows to `label` and `features`; and `maxBins`. */
function preparing(
  label: string,
  features: readonly string[],
  derived: readonly Derived[] = [],
): Cell[] {
  const inputs = [
    ...new Set([
      ...features,
      ...derived.flatMap((item) => (item.kind === 'ratio' ? [item.of, item.to] : item.of)),
    ]),
  ];
  const filled = (name: string): string => `x${inputs.indexOf(name)}`;
  const sqlOf = (item: Derived): string =>
    item.kind === 'ratio'
      ? `coalesce(${filled(item.of)} / ${filled(item.to)}, 0)`
      : `CAST(${filled(item.of)} > ${Number(item.above)} AS double)`;
  const statement = `SELECT *, ${derived.map((item, i) => `${sqlOf(item)} AS derived${i}`).join(', ')} FROM __THIS__`;
  return step(
    'Fill blanks, number the categories, and put the features in one vector. These stages learn from the training rows alone.',
    `const inputs = ${literal(inputs)};`,
    `const isText = (name) => table.select(table.col(name)).schema[0].type === 'string';`,
    `const raw = (rows) =>\n  rows.select(\n    rows.col(${literal(label)}).cast('string').alias('answer'),\n    inputs.map((name, i) =>\n      (isText(name) ? F.coalesce(rows.col(name), F.lit('Unknown')) : rows.col(name).cast('double')).alias(\`raw\${i}\`),\n    ),\n  );`,
    `function columnsOf(names) {\n  const places = names.map((name) => inputs.indexOf(name));\n  return { inputCols: places.map((i) => \`raw\${i}\`), outputCols: places.map((i) => \`x\${i}\`) };\n}`,
    `const [texts, numbers] = [inputs.filter(isText), inputs.filter((name) => !isText(name))];`,
    `const preparation = await new ml.Pipeline({\n  stages: [`,
    `    new ml.StringIndexer({ inputCol: 'answer', outputCol: 'label', stringOrderType: 'alphabetAsc', handleInvalid: 'skip' }),`,
    `    ...(numbers.length ? [new ml.Imputer(columnsOf(numbers))] : []),`,
    `    ...(texts.length ? [new ml.StringIndexer({ ...columnsOf(texts), handleInvalid: 'keep' })] : []),`,
    derived.length > 0 ? `    new ml.SQLTransformer({ statement: ${literal(statement)} }),` : '',
    `    new ml.VectorAssembler({ inputCols: ${literal([...features.map(filled), ...derived.map((_, i) => `derived${i}`)], '    ')}, outputCol: 'features' }),`,
    `  ],\n}).fit(raw(train));`,
    `const [training, testing] = [train, test].map((rows) => preparation.transform(raw(rows)).cache());`,
    `// A tree needs a bin for each category.`,
    `const categories = preparation.stages.slice(1).flatMap((stage) => stage.labelsArray ?? []);`,
    `const maxBins = Math.max(32, ...categories.map(({ length }) => length + 1));`,
    `training.select('answer', 'label', 'features').limit(5);`,
  );
}

export function churnSteps({ label, features, batchRows, seed }: ChurnSettings): Cell[] {
  return [
    ...step(
      'This is one turn of the loop that the job schedules. First clean the table, and set a fifth aside.',
      `const reference = table.dropDuplicates().dropna().select(${literal([...features, label])}.map((name) => table.col(name))).cache();`,
      `const [train, test] = reference.randomSplit([0.8, 0.2], ${literal(seed)});`,
    ),
    ...preparing(label, features),
    ...step(
      'Train a forest, and log its score. The run appears on the Models page.',
      `const forest = new ml.RandomForestClassifier({ ...${literal({ ...FOREST, seed })}, maxBins });`,
      `const champion = await forest.fit(training);`,
      `const f1 = (model, rows) => new ml.MulticlassClassificationEvaluator().evaluate(model.transform(rows));`,
      `const run = await spark.tracking.startRun({ experiment: 'Churn notebook' });`,
      `await run.logMetric('f1', await f1(champion, testing));`,
      `await run.end();`,
    ),
    ...step(
      'Draw a batch in which one column has drifted, and compare it with the reference.',
      `const { batch } = await ops.simulateBatch(reference, ${literal({ label, rows: batchRows, drift: 'feature', seed })});`,
      `const report = await ops.driftReport(reference, batch);`,
      `spark.createDataFrame(report.columns.map(({ column, psi, isDrifted }) => ({ column, psi, isDrifted })));`,
    ),
    ...step(
      'Retrain with most of the batch. The rest decides whether the new model replaces the champion.',
      `const [newer, judging] = preparation.transform(raw(batch)).randomSplit([0.8, 0.2], ${literal(seed)});`,
      `const challenger = await forest.fit(training.union(newer));`,
      `print('Champion:', await f1(champion, judging), 'Challenger:', await f1(challenger, judging));`,
    ),
  ];
}
