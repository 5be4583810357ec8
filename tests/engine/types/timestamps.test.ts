import * as arrow from 'apache-arrow';
import { expect, test } from 'vitest';
import { functions as F } from '../../../src/index.ts';
import { useCluster } from '../../support/cluster.ts';

const spark = await useCluster();

const TIMES = [
  '0001-01-01 00:00:00',
  '0001-12-31 23:59:59.999999',
  '1600-12-31 23:59:59.999999',
  '1969-12-31 23:59:59.999999',
  '2024-06-01 08:30:15.987654',
  '2999-12-31 23:59:59.999999',
  '9999-12-31 23:59:59.997',
  '9999-12-31 23:59:59.999999',
];
const texts = spark.createDataFrame(TIMES.map((at) => ({ at })));
const times = texts.select(F.col('at').cast('timestamp').alias('at'));
const load = (content, name) => spark.read.load(new File([content], name));

async function printed(table, sql = 'at') {
  const rows = await table.selectExpr(`CAST(${sql} AS STRING) AS text`).collect();
  return rows.map(({ text }) => text);
}

test('a far timestamp keeps its second in casts, patterns and arithmetic', async () => {
  expect(await printed(times)).toEqual(TIMES);
  expect(await printed(times, 'year(at)')).toEqual(TIMES.map((at) => `${parseInt(at)}`));
  expect(await printed(texts, "to_timestamp(at, 'yyyy-MM-dd HH:mm:ss[.SSSSSS]')")).toEqual(TIMES);
  const moved = "TIMESTAMP '1999-12-31 23:59:59.999999' + INTERVAL 8000 YEARS";
  expect(await printed(times.limit(1), moved)).toEqual([TIMES.at(-1)]);
});

test('and from text files and Dates', async () => {
  expect(await printed(await load(`at\n${TIMES.join('\n')}\n`, 'a.csv'))).toEqual(TIMES);
  const lines = TIMES.map((at) => JSON.stringify({ at })).join('\n');
  expect(await printed(await load(lines, 'a.json'))).toEqual(TIMES);
  expect(await printed(await load('at\n31/12/9999 23:59:59.999999\n', 'b.csv'))).toEqual([
    TIMES.at(-1),
  ]);
  const dates = [997, 998, 999].map((ms) => ({ at: new Date(`9999-12-31T23:59:59.${ms}Z`) }));
  expect(await spark.createDataFrame(dates).collect()).toEqual(dates);
});

test.each(['parquet', 'csv', 'json'])('and through %s', async (format) => {
  await times.write[format](`/${format}`, format === 'csv' ? { header: true } : {});
  expect((await printed(await spark.read.load(`/${format}`))).sort()).toEqual(TIMES);
});

test('and through Arrow, at any depth', async () => {
  const table = await times.select('at', F.array(F.struct('at')).alias('nested')).toArrow();
  expect(table.getChild('at').data.at(-1).values.at(-1)).toBe(253402300799999999n);
  const back = spark.createDataFrame(table);
  expect(await printed(back)).toEqual(TIMES);
  expect(await printed(back, 'nested[0].at')).toEqual(TIMES);
});

test("Arrow's nanoseconds round down", async () => {
  const data = BigInt64Array.of(1735689599999999999n, -1n);
  const at = arrow.makeVector(arrow.makeData({ type: new arrow.TimestampNanosecond(), data }));
  expect(await printed(spark.createDataFrame(new arrow.Table({ at })))).toEqual([
    '2024-12-31 23:59:59.999999',
    '1969-12-31 23:59:59.999999',
  ]);
});
