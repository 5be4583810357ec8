import { describe, expect, test } from 'vitest';
import { ml, ops } from '../../src/index.ts';
import { useCluster } from '../support/cluster.ts';
import { expectError } from '../support/expect.ts';

const spark = await useCluster();
const { tracking, registry } = spark;

test('a run keeps what is logged, in order, even if the calls are not awaited', async () => {
  await spark.fs.put(new Blob(['a\n1\n']), '/in.csv');
  const { runId } = await tracking.startRun({
    experiment: 'a/b',
    runName: 'first',
    tags: { by: 'me' },
  });
  void tracking.logParams({ depth: 5, ['__proto__']: [1] });
  for (const [step, value] of [
    [0, 3],
    [2, 1],
    [1, 2],
  ])
    void tracking.logMetric('loss/train', value, { step });
  await tracking.logInput('/in.csv');
  await tracking.logArtifact('hello', 'notes/a.txt');
  await expectError(() => tracking.logParam('depth', 6), 'INVALID_ARGUMENT', /"5" already/);
  await expectError(() => tracking.logMetric('x', NaN), 'INVALID_ARGUMENT', /finite/);
  await expectError(() => tracking.logArtifact('x', '../../in.csv'), 'INVALID_ARGUMENT');
  await tracking.endRun();
  const run = await tracking.getRun(runId);
  expect(run).toMatchObject({
    experiment: 'a/b',
    status: 'FINISHED',
    metrics: { 'loss/train': 1 },
    tags: { by: 'me' },
    inputs: [{ path: '/in.csv', size: 4 }],
  });
  expect(Object.entries(run.params)).toEqual([
    ['depth', '5'],
    ['__proto__', '[1]'],
  ]);
  expect((await tracking.getMetricHistory(runId, 'loss/train')).map(({ value }) => value)).toEqual([
    3, 2, 1,
  ]);
  expect(await (await tracking.downloadArtifact(runId, 'notes/a.txt')).text()).toBe('hello');

  await spark.fs.cp('/in.csv', '/same.csv');
  await spark.fs.put(new Blob(['a\n2\n']), '/other.csv');
  expect(
    [await spark.fs.checksum('/same.csv'), await spark.fs.checksum('/other.csv')].map(
      (sum) => sum === run.inputs[0].checksum,
    ),
  ).toEqual([true, false]);
  await tracking.deleteRun(runId);
  await expectError(() => tracking.getRun(runId), 'NOT_FOUND');
  await expectError(() => tracking.logMetric('x', 1), 'INVALID_ARGUMENT', /No run is active/);
});

describe('search', async () => {
  for (const [runName, auc, model, depth] of [
    ['a', 0.7, 'tree', 5],
    ['b', 0.9, "Ann's forest", 10],
    ['c', undefined, 'forest and more', 9],
  ]) {
    const run = await tracking.startRun({ experiment: 'search', runName, active: false });
    await run.logParams({ model, 'max depth': depth });
    if (auc) await run.logMetric('auc', auc);
  }
  const names = async (options) =>
    (await tracking.searchRuns({ experiments: ['search'], ...options }))
      .map(({ runName }) => runName)
      .join('');

  test.each([
    ['', 'cba'],
    ['metrics.auc > 0.8', 'b'],
    ['metrics.auc != .9', 'a'],
    ["params.model = 'Ann''s forest' AND metric.auc>=9e-1", 'b'],
    ["params.model = 'forest and more'", 'c'],
    ['params.model ILIKE "%FOREST%" and params.`max depth` < 10', 'c'],
    ["attributes.run_name like '_' and status = 'RUNNING'", 'cba'],
    ['metrics.constructor > 0', ''],
  ])('%s', async (filter, found) => expect(await names({ filter })).toBe(found));

  test('order', async () => {
    expect([
      await names({ orderBy: ['metrics.auc DESC'] }),
      await names({ orderBy: ['params."max depth"'], maxResults: 2 }),
    ]).toEqual(['bac', 'ac']);
  });

  test.each([
    'auc > 1',
    'metrics.auc >',
    "metrics.auc > 'x'",
    'metrics.a > 1 or metrics.b > 1',
    'metrics.a > 1 and',
    'things.a = 1',
  ])('%s is refused', (filter) => expectError(() => names({ filter }), 'SYNTAX_ERROR'));
});

test('the registry numbers versions, moves aliases and rolls them back', async () => {
  const rows = spark.createDataFrame(
    [1, 2, 3].map((x) => ({ x, city: x > 1 ? 'Solo' : 'Bogor', unused: 0, label: 2 * x })),
  );
  const fit = (regParam) =>
    new ml.Pipeline({
      stages: [
        new ml.StringIndexer({ inputCol: 'city', outputCol: 'c' }),
        new ml.VectorAssembler({ inputCols: ['x', 'c'], outputCol: 'features' }),
        new ml.LinearRegression({ regParam }),
      ],
    }).fit(rows);
  const run = await tracking.startRun({ active: false });
  const first = await registry.registerModel(
    await run.logModel(await fit(0), { inputExample: rows }),
    'price',
  );
  await tracking.deleteRun(run.runId);
  expect(first.signature.inputs).toEqual([
    { name: 'x', type: 'long', example: '2' },
    { name: 'city', type: 'string', example: 'Solo', choices: ['Bogor', 'Solo'] },
  ]);
  const others = await Promise.all(
    [1, 2].map(async (penalty) => registry.registerModel(await fit(penalty), 'price')),
  );
  expect(others.map(({ version }) => version).sort()).toEqual([2, 3]);

  for (const version of [1, 2, 3]) await registry.setAlias('price', 'champion', version);
  await expectError(
    () => registry.deleteModelVersion('price', 3),
    'INVALID_ARGUMENT',
    /is its champion/,
  );
  await registry.deleteModelVersion('price', 2);
  expect((await registry.rollback('price', 'champion')).version).toBe(1);
  await expectError(() => registry.rollback('price', 'champion'), 'NOT_FOUND');
  const answers = await ops
    .predict(
      await ml.load(spark, 'models:/price@champion'),
      spark.createDataFrame([{ x: 10, city: 'Solo' }]),
    )
    .collect();
  expect(answers).toEqual([{ prediction: expect.closeTo(20), x: 10, city: 'Solo' }]);
  expect((await registry.getModelVersion('models:/price/latest')).version).toBe(3);
  await expectError(() => registry.loadModel('models:/prize@champion'), 'NOT_FOUND', /price/);
  await expectError(() => registry.loadModel('models:/price@champ'), 'NOT_FOUND', /champion/);
});
