import { afterAll, expect, test } from 'vitest';
import { functions as F, Percik } from '../../../src/index.ts';
import { expectError, rowsOf } from '../../support/expect.ts';

const spark = await Percik.start({ name: crypto.randomUUID(), executors: 2 });
afterAll(() => spark.stop());
const words = spark.createDataFrame(
  [
    ['big data', 2],
    [null, 3],
  ],
  'text string, n int',
);
const apply = (compute, type = undefined) =>
  rowsOf(words.select(F.udf(compute, type)('text', 'n')));

test('a function runs on the executors, in any of its forms', async () => {
  const methods = {
    twice(_, n) {
      return 2 * n;
    },
  };
  expect(await apply(() => globalThis.name)).toEqual([['percik-executor'], ['percik-executor']]);
  expect(await apply((text) => text?.split(' '), 'array<string>')).toEqual([
    [['big', 'data']],
    [null],
  ]);
  expect(await apply(methods.twice, 'double')).toEqual([[4], [6]]);
  expect(
    await apply(function (_, n) {
      return n > 2;
    }),
  ).toEqual([['false'], ['true']]);
});

test('one that fails says why, and shows its input', async () => {
  const [limit, name] = [5, 'outer'];
  await expectError(
    () => apply((text) => text.length, 'int'),
    'UDF_FAILED',
    /\(null, 3\) failed: TypeError.*arrives as null/,
  );
  await expectError(
    () => apply((_, n) => n < limit),
    'UDF_FAILED',
    /\("big data", 2\) uses "limit", which is defined outside/,
  );
  await expectError(() => apply((text) => name + text), 'UDF_FAILED', /uses "name"/);
  await expectError(
    () => apply((_, n) => n / 2, 'int'),
    'UDF_FAILED',
    /\(null, 3\).*must be integer, but holds 1.5/,
  );
  await expectError(() => F.udf(Math.sqrt), 'INVALID_ARGUMENT', /Write it out/);
});

test('the Parquet library reaches the workers on first use, and a stored table outlives its cluster', async () => {
  const name = crypto.randomUUID();
  const first = await Percik.start({ name, executors: 1 });
  await first.range(4).write.saveAsTable('four');
  await first.stop();
  const second = await Percik.start({ name, executors: 1 });
  expect(await rowsOf(await second.sql('SELECT sum(id) FROM four'))).toEqual([[6]]);
  await second.stop();
});
