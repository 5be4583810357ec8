import { expect, test } from 'vitest';
import { ml } from '../../src/index.ts';
import { expectError } from '../support/expect.ts';

const lacks = (run, name) =>
  expectError(run, 'UNSUPPORTED_FEATURE', new RegExp(`^Percik does not have ${name}\\. \\w`));

test('a class that only Spark has says so', async () => {
  await lacks(() => new ml.IsotonicRegression({}), 'IsotonicRegression');
  await lacks(() => ml.KolmogorovSmirnovTest.test(), 'KolmogorovSmirnovTest');
});

test('so does a parameter, however it is reached', async () => {
  const regression = new ml.LogisticRegression();
  await lacks(() => new ml.LinearRegression({ loss: 'huber' }), 'LinearRegression.loss');
  await lacks(() => regression.setMaxBlockSizeInMB(1), 'LogisticRegression.setMaxBlockSizeInMB');
  await lacks(() => regression.aggregationDepth, 'LogisticRegression.aggregationDepth');
  expect(regression.hasParam('aggregationDepth')).toBe(false);
});

test('a parameter of another stage is a mistake', () =>
  expectError(() => new ml.PCA({ weightCol: 'w' }), 'INVALID_PARAMETER', /no parameter/));
