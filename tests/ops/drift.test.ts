import { describe, expect, test } from 'vitest';
import { SAMPLES } from '../../scripts/samples/index.js';
import { functions as F, ml, ops } from '../../src/index.ts';
import { ksPValue } from '../../src/ops/drift/measures.ts';
import { useCluster } from '../support/cluster.ts';
import { expectClose, expectError, rowsOf } from '../support/expect.ts';

const spark = await useCluster();
const column = (count, make, type = 'double') =>
  spark
    .createDataFrame(
      Array.from({ length: count }, (_, i) => [make(i)]),
      `x ${type}`,
    )
    .repartition(3);
const compare = async (reference, current) =>
  (await ops.driftReport(reference, current)).columns[0];

// With a = sin(arange(1000)) * 50 and b = sin(arange(700) * 1.7) * 40 + 15, from NumPy's histogram, every
// hundredth sorted value as a quantile, and SciPy's ks_2samp and kstwobign.
test('the measures of numbers are those of NumPy and SciPy', async () => {
  const [a, b] = [
    column(1000, (i) => Math.sin(i) * 50),
    column(700, (i) => Math.sin(i * 1.7) * 40 + 15),
  ];
  const { psi, quantilePsi, ks, outside } = await compare(a, b);
  expectClose(
    [psi, quantilePsi, ks, outside, ksPValue(0.05, 1000, 700)],
    [3.1234892723245555, 3.651115974799928, 0.332, 0.16142857142857142, 0.2546777679306573],
  );
  expect([await ops.psi(a, b, 'x'), await ops.psi(a, b, 'x', { bucketType: 'quantile' })]).toEqual([
    psi,
    quantilePsi,
  ]);
});

test('categories, new ones too', async () => {
  const [a, b] = [
    column(400, (i) => 'ab'[i % 2], 'string'),
    column(400, (i) => 'abbb'[i % 4], 'string'),
  ];
  expectClose(await ops.psi(a, b, 'x'), -0.25 * Math.log(0.5) + 0.25 * Math.log(1.5), 1e-5);
  expect(
    await compare(
      a,
      column(400, (i) => (i % 10 ? 'ab'[i % 2] : 'z'), 'string'),
    ),
  ).toMatchObject({
    isDrifted: true,
    outside: 0.1,
    reasons: [expect.any(String), expect.stringMatching(/new categories, such as "z"/)],
  });
});

const spread = (i) => (i * 37) % 100;

test.each([
  ['nothing changed', spread, spread, 400, false, undefined],
  [
    'values outside the range, which PSI ignores',
    spread,
    (i) => (i % 13 ? spread(i) : 500),
    400,
    true,
    /outside the reference's range/,
  ],
  [
    'a range so wide that the 1e-6 swamps the densities',
    (i) => 1e9 * spread(i),
    (i) => 1e9 * (spread(i) % 50),
    400,
    true,
    /over quantiles/,
  ],
  [
    'more blanks',
    spread,
    (i) => (i % 3 ? spread(i) : NaN),
    400,
    true,
    /missing values went from 0.0% to 33.5%/,
  ],
  ['a constant', () => 5, () => 5, 400, false, undefined],
  [
    'a constant that moves a little',
    () => 5,
    () => 5.01,
    400,
    true,
    /100.0% of its values are outside/,
  ],
  ['an empty column', () => null, () => null, 400, false, /no values in the reference/],
  ['a column that empties', spread, () => null, 400, true, /no values in the current/],
  ['a tiny table', spread, () => 3, 3, false, /cannot be told from chance/],
  ['no rows', spread, spread, 0, false, /no values/],
  ['the widest range', (i) => (i % 2 ? 1 : -1) * Number.MAX_VALUE, () => 0, 400, true, /PSI/],
])('%s', async (_, before, after, rows, isDrifted, reason) => {
  const found = await compare(column(rows, before), column(rows, after));
  expect(JSON.parse(JSON.stringify(found))).toEqual(found);
  expect(found.isDrifted).toBe(isDrifted);
  expect(found.reasons.join(' ')).toMatch(reason ?? /^$/);
});

describe('the simulator', async () => {
  const table = (await spark.read.csv(new Blob([SAMPLES['synthetic_subscribers.csv']()])))
    .withColumn('joined', F.date_add(F.lit('2020-01-01').cast('date'), F.col('tenure')))
    .cache();
  const simulate = (options) => ops.simulateBatch(table, { label: 'Churn', seed: 1, ...options });
  const drifted = async (batch) =>
    (await ops.driftReport(table.drop('Churn'), batch)).columns
      .filter(({ isDrifted }) => isDrifted)
      .map((each) => each.column);
  const prepared = (rows) =>
    rows.select(F.col('Churn').eq('Yes').cast('double').alias('label'), 'tenure', 'MonthlyCharges');
  const stages = [
    new ml.VectorAssembler({ inputCols: ['tenure', 'MonthlyCharges'], outputCol: 'features' }),
    new ml.LogisticRegression(),
  ];
  const model = await new ml.Pipeline({ stages }).fit(prepared(table));
  const aucOn = (rows) =>
    new ml.BinaryClassificationEvaluator().evaluate(model.transform(prepared(rows)));

  test('its rows are fresh and seeded, and keep the distributions, their ties and the relation to the label', async () => {
    const { batch } = await simulate();
    expect([batch.schema, await batch.count(), await drifted(batch)]).toEqual([
      table.schema,
      7000,
      [],
    ]);
    expect(await batch.drop('customerID').intersect(table.drop('customerID')).count()).toBeLessThan(
      10,
    );
    expect(
      await batch
        .filter("(InternetService = 'No') != (TechSupport = 'No internet service')")
        .count(),
    ).toBeLessThan(7);
    expect(Math.abs((await aucOn(batch)) - (await aucOn(table)))).toBeLessThan(0.04);
    expect(await rowsOf((await simulate()).batch)).toEqual(await rowsOf(batch));
  });

  test.each(['tenure', 'Contract', 'SeniorCitizen', 'joined', undefined])(
    'it biases %s and nothing else',
    async (wanted) => {
      const { batch, column: biased } = await simulate({ drift: 'feature', column: wanted });
      expect(await drifted(batch)).toEqual([wanted ?? biased]);
    },
  );

  test('a changed relation moves no feature, but spoils a model', async () => {
    const { batch } = await simulate({ drift: 'relation' });
    expect(await drifted(batch)).toEqual([]);
    expect(await aucOn(batch)).toBeLessThan((await aucOn(table)) - 0.1);
  });

  test('bad requests are refused', async () => {
    await expectError(
      () => simulate({ column: 'customerID' }),
      'INVALID_ARGUMENT',
      /cannot be biased/,
    );
    await expectError(() => simulate({ column: 'tenur' }), 'UNKNOWN_COLUMN');
    await expectError(() => ops.simulateBatch(table.limit(0)), 'EMPTY_DATA');
  });
});
