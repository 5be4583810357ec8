// Every stage is fitted again by Spark from its lineage, and every model crosses in both directions.
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { beforeAll, describe, expect, test } from 'vitest';
import { functions as F, ml, ops, toPySpark, toSparkML } from '../../src/index.ts';
import { ready, stageInput, STAGES } from '../ml/stages.ts';
import { useCluster } from '../support/cluster.ts';
import { expectSameRows, outputOf, runTogether, written } from './real-spark.ts';

const spark = await useCluster();
const input = stageInput(spark);

const ONLY_OURS = /Sampler|SMOTE|SublinearTF|TextCleaner|TopTerms/;
/** The order of equally frequent words, and the sign of an axis, are not settled. */
const UNSETTLED = ['CountVectorizer', 'PCA', 'Word2Vec'];
const TOLERANCE = {
  ALS: 1e-4,
  GaussianMixture: 1e-6,
  LDA: 1e-6,
  LinearSVC: 1e-6,
  LogisticRegression: 1e-6,
};

/** Spark suggests items in no settled order. */
const settled = (kind, rows) =>
  kind === 'FPGrowth' ? rows.withColumn('prediction', F.sort_array('prediction')) : rows;

const kinds = Object.keys(STAGES);
const cases = {};

const zipOf = (folder) =>
  new Blob([
    zipSync(
      Object.fromEntries(
        readdirSync(folder, { recursive: true })
          .filter((path) => statSync(join(folder, path)).isFile())
          .map((path) => [path, readFileSync(join(folder, path))]),
      ),
    ),
  ]);

beforeAll(async () => {
  for (const kind of kinds) {
    const model = await ready(new ml[kind](STAGES[kind]), input);
    const fitted = model.resample ? await model.resample(input) : model.transform(input);
    const crosses = !ONLY_OURS.test(kind);
    // A loaded model has no lineage, and so travels in Spark ML's format.
    const loaded = crosses ? (await ml.load(spark, await model.toBlob())).transform(input) : fitted;
    const { files } = await toPySpark({
      results: { fitted, loaded },
      models: model.resample ? {} : { model },
    });
    cases[kind] = { folder: await written(files), model, fitted, crosses };
  }
  await runTogether(kinds.map((kind) => cases[kind].folder));
});

describe.each(kinds)('%s', (kind) => {
  const tolerance = TOLERANCE[kind];
  const crossing = { tolerance: ['ALS', 'LDA'].includes(kind) ? 1e-6 : undefined };
  const expectSame = (theirs, ours, options) =>
    expectSameRows(settled(kind, theirs), settled(kind, ours), options);

  test.skipIf(UNSETTLED.includes(kind))('is fitted to the same result on Spark', async () => {
    const { folder, fitted } = cases[kind];
    await expectSame(await outputOf(spark, folder, 'fitted'), fitted, { tolerance });
  });

  test.skipIf(ONLY_OURS.test(kind))(
    'gives the same on Spark when it was trained here',
    async () => {
      const { folder, fitted } = cases[kind];
      await expectSame(await outputOf(spark, folder, 'loaded'), fitted, crossing);
    },
  );

  test.skipIf(ONLY_OURS.test(kind))(
    'gives the same here when it was trained on Spark',
    async () => {
      const { folder } = cases[kind];
      const theirs = await outputOf(spark, folder, 'fitted');
      const model = await ml.load(spark, zipOf(join(folder, 'output/model')));
      await expectSame(theirs, model.transform(input), crossing);
    },
  );
});

test('PipelineModel.load opens every plain stage, under names with dots', async () => {
  const stages = [
    'Bucketizer',
    'HashingTF',
    'IndexToString',
    'NGram',
    'Normalizer',
    'RegexTokenizer',
    'StopWordsRemover',
    'Tokenizer',
    'VectorAssembler',
    'Imputer',
  ].map((kind) => new ml[kind]({ ...STAGES[kind], outputCol: `of.${kind}` }));
  const reading = new ml.SQLTransformer({
    statement: 'SELECT *, probability[1] + `of.Imputer` AS `a.sum` FROM __THIS__',
  });
  const model = await new ml.Pipeline({
    stages: [...stages, new ml.LogisticRegression(), reading],
  }).fit(input);
  const { files, notes } = await toSparkML(model);
  expect(notes[0]).toContain('"of.NGram" is "of_NGram"');
  const exported = await toPySpark({ results: { rows: input } });
  const script = (await exported.files['job.py'].text()).replace(
    /^rows\.write/m,
    'from pyspark.ml import PipelineModel\nPipelineModel.load(f"{args.input}/model").transform(rows).write',
  );
  const folder = await written({ ...exported.files, 'job.py': script });
  await written(files, join(folder, 'data/model'));
  await runTogether([folder]);
  await expectSameRows(await outputOf(spark, folder, 'rows'), model.transform(input));
});

test('every output column can be renamed', async () => {
  const outputs = ['predictionCol', 'probabilityCol', 'rawPredictionCol'];
  const stages = Object.entries(STAGES).flatMap(([kind, params]) => {
    const own = outputs.filter((name) => name in new ml[kind](params).params);
    const renamed = Object.fromEntries(own.map((name) => [name, `my ${name}`]));
    return own.length > 0 ? [[kind, new ml[kind]({ ...params, ...renamed })]] : [];
  });
  const { files } = await toPySpark({ results: { input }, models: Object.fromEntries(stages) });
  const folder = await written(files);
  await runTogether([folder]);
  await outputOf(spark, folder, 'input');
  for (const [kind] of stages) {
    const metadata = join(folder, 'output', kind, 'metadata');
    const part = readdirSync(metadata).find((name) => name.startsWith('part-'));
    const { paramMap } = JSON.parse(readFileSync(join(metadata, part), 'utf8'));
    expect(paramMap.predictionCol, kind).toBe('my predictionCol');
  }
});

test('text is cleaned alike, and PSI is the same', async () => {
  const texts = [
    "<p>I CAN'T wait&amp;see &#233;t&#xE9; http://x.y/z?a=1 @ana a@b</p> 3 dogs were running…",
    'Ünïcödé ＡＢ ½ ٣ 李雷 😀 isn’t x<y gr8\u00a0stuff\tİ',
    '',
    null,
  ];
  const table = spark.createDataFrame(
    texts.map((text) => [text]),
    'text string',
  );
  const steps = [
    'stripHtml',
    'stripUrls',
    'stripMentions',
    'expand',
    'lowercase',
    'stripNonAscii',
    'stripPunctuation',
    'stripDigits',
  ];
  const variants = [
    { lemmatize: true, contentWordsOnly: true },
    {},
    ...steps.map((step) => ({ [step]: false })),
  ];
  const cleaned = variants.reduce(
    (rows, params, i) =>
      new ml.TextCleaner({ inputCol: 'text', outputCol: `clean${i}`, ...params }).transform(rows),
    table,
  );
  const current = input.select(
    F.col('a').times(1.1).plus(0.5).alias('a'),
    F.concat('text', F.lit('').cast('string'), F.when(F.col('a').gt(5), '!').otherwise('')).alias(
      'text',
    ),
  );
  const wanted = {
    width: { psi: 'a' },
    quantile: { psi: 'a', bucketType: 'quantile', buckets: 4 },
    category: { psi: 'text' },
  };
  const metrics = Object.fromEntries(
    Object.entries(wanted).map(([name, rest]) => [name, { reference: input, current, ...rest }]),
  );
  const folder = await written((await toPySpark({ results: { cleaned }, metrics })).files);
  await runTogether([folder]);
  await expectSameRows(await outputOf(spark, folder, 'cleaned'), cleaned);
  for (const { name, value } of await (await outputOf(spark, folder, 'metrics')).collect()) {
    const { psi: column, ...options } = wanted[name];
    expect(value).toBeCloseTo(await ops.psi(input, current, column, options), 9);
  }
});
