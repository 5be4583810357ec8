// What can be told without Spark. tests/parity runs the scripts.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { functions as F, ml, toMLflow, toPySpark, toSparkML } from '../../src/index.ts';
import { Column } from '../../src/engine/expressions/column.ts';
import { text } from '../../src/export/python/code.ts';
import { ready, stageInput, STAGES } from '../ml/stages.ts';
import { zipOf } from '../../src/ui/parts/zip.ts';
import { useCluster, withSettings } from '../support/cluster.ts';
import { expectClose, expectError } from '../support/expect.ts';
import { plain } from '../spark/plain.ts';
import { FILES, openFile, SMALL_SPLITS } from './files.ts';

const spark = await useCluster();
const scriptOf = async (request) => (await toPySpark(request)).files['job.py'].text();
const sales = await spark.read.csv(new File(['shop,sum\na,1\nb,2\na,4\n'], 'Sales 2024.csv'));

describe('a script', () => {
  test('chains its calls, names a shared step once, and imports only what it uses', async () => {
    const large = sales.filter(F.col('sum').gt(1));
    const totals = large.groupBy('shop').agg(F.avg('sum').alias('mean')).orderBy(F.desc('mean'));
    const script = await scriptOf({ results: { totals, large } });
    expect(script.match(/^(from|import) .*/gm)).toEqual([
      'import argparse',
      'from pyspark.sql import SparkSession, functions as F',
    ]);
    expect(script).toContain('large = sales_2024.filter(F.col("sum") > 1)\n');
    expect(script).toContain(
      'totals = large.groupBy("shop").agg(F.avg("sum").alias("mean")).orderBy(F.desc("mean"))\n',
    );
    expect(script).toContain('schema="shop string, sum int"');
  });

  test('writes once the columns that several tables are given', async () => {
    const columns = [1, 2, 3].map((n) => F.col('sum').plus(n).alias(`times${n}`));
    const [train, test] = sales.randomSplit([1, 1], 1);
    const script = await scriptOf({
      results: { first: train.select(columns), second: test.select(columns, 'shop') },
    });
    expect(script.match(/"times3"/g)).toHaveLength(1);
    expect(script).toContain('first = train.select(*columns)\n');
    expect(script).toContain('second = test.select(*columns, "shop")\n');
  });

  test('has the same steps as its notebook', async () => {
    const { files } = await toPySpark({ results: { rows: sales.limit(1) } });
    const { cells } = JSON.parse(await files['job.ipynb'].text());
    const script = await files['job.py'].text();
    for (const { source } of cells.slice(1))
      expect(script).toContain(source.replace('parse_args([])', 'parse_args()'));
  });

  test("keeps users' text inside quotes", async () => {
    const sly = '"""\nimport os # {x}\u2028\\';
    const table = await spark.read.csv(new File(['a\n"x\ny"\n'], `${sly}.csv`));
    const script = await scriptOf({
      results: { rows: table.select(F.lit(sly).alias(sly)) },
      title: sly,
    });
    expect(script).not.toMatch(/^import os|\u2028/m);
    expect([text('a\\d'), text('a"b'), text('\'"\\'), text('\u202e😀')]).toEqual([
      'r"a\\d"',
      `'a"b'`,
      String.raw`"'\"\\"`,
      String.raw`"\u202e😀"`,
    ]);
  });

  test('pins a shuffle that Spark would leave out', async () => {
    for (const rows of [spark.range(0, 9, 1, 3), sales.repartition(3, 'shop')]) {
      const [part] = rows.groupBy(rows.columns).count().randomSplit([1, 1], 7);
      expect(await scriptOf({ results: { part } })).toContain('.transform(pin, 1, ');
    }
  });

  test('pins a shuffle only where a later step can see its partitions', async () => {
    const groups = spark.range(100).groupBy(F.col('id').mod(50).alias('key')).count();
    await withSettings(spark, { 'percik.shuffle.partitionRows': 20 }, async () => {
      expect(await scriptOf({ results: { groups } })).not.toContain('pin');
      const { files, notes } = await toPySpark({
        results: { part: groups.randomSplit([1, 1], 7)[0] },
      });
      expect(await files['job.py'].text()).toContain('.transform(pin, 3, "key")');
      expect(notes).toEqual([]);
    });
    expect((await toPySpark({ results: { some: groups.sample(0.5, 1) } })).notes).toEqual([
      expect.stringMatching(/after a group-by, so a sample may/),
    ]);
  });

  test('keeps the lineage of a stage under a filter that names a dropped column', async () => {
    const input = stageInput(spark);
    const scored = (await new ml.KMeans().fit(input)).transform(input);
    expect(
      await scriptOf({ results: { rows: scored.select('prediction').filter('a > 1') } }),
    ).toContain('KMeans(seed=0).fit(');
  });

  test('writes a parameter that was changed after the fit', async () => {
    const input = stageInput(spark);
    const model = (await new ml.LogisticRegression().fit(input)).setThreshold(0.2);
    expect(await scriptOf({ results: { rows: model.transform(input) } })).toMatch(
      /\.copy\(\s*\{\s*\w+\.threshold: 0\.2/,
    );
  });
});

test.each(Object.keys(FILES))('%s travels as it is, or else as Parquet', async (name) => {
  const { files, notes } = await withSettings(spark, SMALL_SPLITS, async () =>
    toPySpark({ results: { rows: (await openFile(spark, name)).select('*') } }),
  );
  const [wanted] = FILES[name];
  const data = Object.keys(files).filter((path) => path.startsWith('data/'));
  expect(data.map((path) => path.slice(5, 5 + wanted.length))).toEqual(data.map(() => wanted));
  expect(notes).toHaveLength(Number(wanted.endsWith('/')));
});

test('a Python function is named', async () => {
  const data = { name: 'shout', type: 'string', keywords: [], shipped: null };
  const call = new Column({ kind: 'call', name: 'python udf', args: [], data });
  const results = { rows: sales.select(call) };
  await expectError(() => toPySpark({ results }), 'UNTRANSLATABLE', /Python function "shout"/);
});

test('JavaScript is named, and its rows can travel instead', async () => {
  const shout = F.udf(function shout(word) {
    return `${word}!`;
  });
  const results = { rows: sales.select(shout('shop')) };
  await expectError(() => toPySpark({ results }), 'UNTRANSLATABLE', /"shout".*materialize/);
  await expectError(
    async () => toPySpark({ results: { rows: await sales.rdd.map((row) => row).toDF() } }),
    'UNTRANSLATABLE',
    /RDD/,
  );
  const { files } = await toPySpark({ results, materialize: true });
  expect(await (await spark.read.parquet(files['data/rows/part-00000.parquet'])).collect()).toEqual(
    await results.rows.collect(),
  );
});

test.each([
  [{}, /nothing to export/],
  [{ results: { rows: Promise.resolve() } }, /await it first/],
  [{ results: { '../up': sales } }, /cannot name a folder/],
  [{ result: {} }, /results/],
])('a bad request is refused: %o', (request, message) =>
  expectError(() => toPySpark(request), 'INVALID_ARGUMENT', message),
);

describe("Spark ML's format", () => {
  const kinds = Object.keys(STAGES).filter(
    (kind) => !/Sampler|SMOTE|SublinearTF|TextCleaner|TopTerms/.test(kind),
  );

  test.each(kinds)('%s comes back from it', async (kind) => {
    const input = stageInput(spark);
    const model = await ready(new ml[kind](STAGES[kind]), input);
    for (const [path, file] of Object.entries((await toSparkML(model)).files))
      await spark.fs.put(file, `/${kind}/${path}`);
    expect(await (await ml.load(spark, `/${kind}`)).transform(input).collect()).toEqual(
      await model.transform(input).collect(),
    );
  });

  test('a pipeline that Spark saved predicts what it did there', async () => {
    const model = await ml.load(
      spark,
      new Blob([readFileSync('tests/export/fixtures/pipeline.zip')]),
    );
    const rows = (
      await spark.read.csv(new Blob([readFileSync('public/datasets/synthetic_customers.csv')]))
    ).limit(20);
    const recorded = JSON.parse(readFileSync('tests/export/fixtures/predictions.json', 'utf8'));
    expectClose(
      await plain(model.transform(rows).select('probability', 'chance', 'cluster')),
      recorded,
    );
  });

  test('what cannot cross is refused by name', async () => {
    await expectError(
      () => toSparkML(new ml.PipelineModel([new ml.TextCleaner()])),
      'UNTRANSLATABLE',
      /no TextCleaner/,
    );
    await expectError(() => toSparkML(new ml.KMeans()), 'INVALID_ARGUMENT', /not been fitted/);
    const saved = (metadata) =>
      zipOf(
        {
          'metadata/part-00000': new Blob([
            JSON.stringify({ sparkVersion: '4.0.0', paramMap: {}, ...metadata }),
          ]),
        },
        'model',
      );
    const refusals = [
      [saved({ class: 'a.DistributedLDAModel' }), /DistributedLDAModel/],
      [saved({ class: 'a.KMeansModel' }), /lacks some of its files/],
      [zipOf({ 'a.txt': new Blob(['a']) }, 'other'), /no metadata/],
      [new Blob(['PK and no more']), /damaged/],
    ];
    for (const [file, message] of refusals)
      await expectError(async () => ml.load(spark, await file), 'INVALID_MODEL', message);
  });
});

test('runs export with every step of their metrics', async () => {
  const run = await spark.tracking.startRun({ experiment: 'Trial', active: false });
  for (const step of [0, 1]) await run.logMetric('loss', 1 / (step + 1), { step });
  await run.logArtifact('hello', 'notes/a.txt');
  await run.end();
  const { files } = await toMLflow(spark, { experiments: ['Trial'] });
  const { runs } = JSON.parse(await files['runs.json'].text());
  expect(runs).toMatchObject([
    {
      status: 'FINISHED',
      metrics: [
        { step: 0, value: '1' },
        { step: 1, value: '0.5' },
      ],
    },
  ]);
  expect(await files[`artifacts/${run.runId}/notes/a.txt`].text()).toBe('hello');
});
