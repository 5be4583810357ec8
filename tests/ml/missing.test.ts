import { expect, test } from 'vitest';
import { ml } from '../../src/index.ts';
import { expectError } from '../support/expect.ts';

const lacks = (run, name) =>
  expectError(run, 'UNSUPPORTED_FEATURE', new RegExp(`^Percik does not have ${name}\\. \\w`));

test('a class that only Spark has says so', async () => {
  await lacks(() => new ml.GeneralizedLinearRegression({}), 'GeneralizedLinearRegression');
  await lacks(() => ml.KolmogorovSmirnovTest.test(), 'KolmogorovSmirnovTest');
});

test('so does a parameter, however it is reached', async () => {
  const regression = new ml.LogisticRegression();
  await lacks(() => new ml.KMeans({ weightCol: 'w' }), 'KMeans.weightCol');
  await lacks(() => regression.setThresholds([0.3, 0.7]), 'LogisticRegression.setThresholds');
  await lacks(() => regression.aggregationDepth, 'LogisticRegression.aggregationDepth');
  expect(regression.hasParam('thresholds')).toBe(false);
});

test('a parameter of another stage is a mistake', () =>
  expectError(() => new ml.PCA({ weightCol: 'w' }), 'INVALID_PARAMETER', /no parameter/));
