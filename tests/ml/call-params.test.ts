import { describe, expect, test } from 'vitest';
import { ml, toPySpark } from '../../src/index.ts';
import { useCluster } from '../support/cluster.ts';
import { expectError } from '../support/expect.ts';
import { outputOf, ready, stageInput, STAGES } from './stages.ts';

const spark = await useCluster();
const df = stageInput(spark);

// With y = 2x on -1 and 1, ridge regression gives the slope 2 / (1 + regParam / 2).
const line = spark.createDataFrame(
  [-1, 1].map((x) => ({ features: ml.Vectors.dense([x]), label: 2 * x })),
);
const slopeOf = (model) => model.coefficients[0];

describe.each(Object.entries(STAGES))('%s', (name, params) => {
  const method = ['fit', 'resample', 'transform'].find((each) => ml[name].prototype[each]);

  test('takes its parameters in the call, and keeps none of them', async () => {
    const bare = new ml[name]();
    const result = await bare[method](df, params);
    const expected = await outputOf(await ready(new ml[name](params), df), df);
    const given = method === 'fit' ? result : { transform: () => result };
    if (method === 'resample')
      expect(await result.collect()).toEqual(
        await (await new ml[name](params).resample(df)).collect(),
      );
    else expect(await outputOf(given, df)).toEqual(expected);
    expect(bare.explainParams()).toBe(new ml[name]().explainParams());
  });

  test('refuses an unknown one', () =>
    expectError(
      () => new ml[name](params)[method](df, { nonesuch: 1 }),
      'INVALID_PARAMETER',
      /no parameter "nonesuch"/,
    ));
});

test('fit takes a map, a list of maps, and parameters as keys', async () => {
  const regression = new ml.LinearRegression();
  const grid = new ml.ParamGridBuilder().addGrid(regression.regParam, [2, 6]).build();
  expect(slopeOf(await regression.fit(line, grid[0]))).toBeCloseTo(1, 9);
  expect(slopeOf((await regression.fit(line, grid))[1])).toBeCloseTo(0.5, 9);
  const pipeline = new ml.Pipeline({ stages: [regression] });
  const model = await pipeline.fit(line, { [regression.regParam]: 6 });
  expect(slopeOf(model.stages[0])).toBeCloseTo(0.5, 9);
  await expectError(
    () => new ml.LinearRegression().fit(line, grid[0]),
    'INVALID_PARAMETER',
    /regParam .* not part of/,
  );
});

test("transform takes the estimator's parameters, through a tuner's model too", async () => {
  const regression = new ml.LinearRegression();
  const tuned = await new ml.TrainValidationSplit({
    estimator: regression,
    estimatorParamMaps: new ml.ParamGridBuilder().build(),
    evaluator: new ml.RegressionEvaluator(),
  }).fit(Array.from({ length: 12 }, () => line).reduce((all, each) => all.union(each)));
  expect(tuned.transform(line, { [regression.predictionCol]: 'y' }).columns).toContain('y');
  expect(tuned.transform(line).columns).toContain('prediction');
});

test('evaluate takes a metric, and a signal beside it', async () => {
  const scored = spark.createDataFrame([
    { label: 1, prediction: 2 },
    { label: 1, prediction: 4 },
  ]);
  const evaluator = new ml.RegressionEvaluator();
  expect(await evaluator.evaluate(scored, { metricName: 'mae' })).toBe(2);
  expect(await evaluator.evaluate(scored)).toBeCloseTo(Math.sqrt(5), 12);
  await expectError(
    () => evaluator.evaluate(scored, { metricName: 'mae', signal: AbortSignal.abort() }),
    'ABORTED',
  );
});

test('the export has the parameters of the call', async () => {
  const model = await new ml.LinearRegression().fit(line, { regParam: 6 });
  const { files } = await toPySpark({
    results: { scored: model.transform(line, { predictionCol: 'guess' }) },
  });
  expect(await files['job.py'].text()).toMatch(/regParam=6[^]*"guess"/);
});
