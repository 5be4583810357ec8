import { expect, test } from 'vitest';
import { useCluster } from '../support/cluster.ts';
import { notebookOn } from './run.ts';

const spark = await useCluster();
const SET_UP = "const df = spark.range(5), low = F.col('id').lt(2), high = F.col('id').gt(3)\n";

test.each([
  ['df.filter(low && high)', /^Line 2: JavaScript's && .* a\.and\(b\)/],
  ['df.filter(low || high)', /a\.or\(b\)/],
  ['F.when(!low, 1)', /a\.not\(\)/],
  ["F.when(df.col('id') === 3, 1)", /a\.eq\(b\)/],
  ['F.lit(low ? 1 : 0)', /F\.when/],
  ['[1, 2].map((n) => F.col("id").gt(n) && low)', /a\.and\(b\)/],
])('%s gets one warning', async (source, advice) => {
  const views = await notebookOn(spark)(`${SET_UP}void (${source})`);
  expect(views).toEqual([{ kind: 'warning', text: expect.stringMatching(advice) }]);
});

test.each([
  ['let n = 1\nn && n++\n!(n === 2 || !n) ? "no" : typeof(n)&&n', '2'],
  ['low !== undefined && await df.filter(low.or(high)).count()', '3'],
  ['sc.parallelize(["ab", ""]).map((text) => text.substr(1) || "-").collect()', "[ 'b', '-' ]"],
])('%j runs as it is written', async (source, text) =>
  expect(await notebookOn(spark)(SET_UP + source)).toEqual([{ kind: 'text', text }]),
);
