// What a recorded program cannot hold: settings, and frames that PySpark cannot write. The values are Spark's.
import { afterEach, describe, expect, test } from 'vitest';
import { functions as F, types } from '../../../src/index.ts';
import { useCluster } from '../../support/cluster.ts';

const spark = await useCluster();
const POLICY = 'spark.sql.legacy.timeParserPolicy';

async function textOf(sql) {
  const [{ text }] = await (await spark.sql(`SELECT CAST(${sql} AS STRING) AS text`)).collect();
  return text;
}

describe('the policy for date patterns', () => {
  afterEach(() => spark.conf.set(POLICY, 'CORRECTED'));

  test.each([
    ["to_timestamp('12/1/2010 8:26', 'MM/dd/yyyy HH:mm')", '2010-12-01 08:26:00'],
    ["to_date('12/1/10 and more', 'MM/dd/yy')", '2010-12-01'],
    ["to_date('2/30/2010', 'MM/dd/yyyy')", null],
    ["to_date('2010021', 'yyyyMMdd')", '2010-02-01'],
    ["to_date('Tue Jan 4 2021', 'EEE MMM dd yyyy')", null],
    ["to_date('2021 10 3', 'YYYY ww u')", '2021-03-03'],
    ["to_timestamp('2021-01-04 12.5', 'yyyy-MM-dd ss.SSS')", '2021-01-04 00:00:12.005'],
    ["to_timestamp('Mon Jul 5 10 PST 2021', 'EEE MMM dd HH zzz yyyy')", '2021-07-05 18:00:00'],
    ["date_format('2019-12-30', 'YYYY-ww u W')", '2020-01 1 5'],
    ["date_format('2021-01-03 13:04:05.012', 'h a SSSSSS EEEEE')", '1 PM 000012 Sunday'],
  ])('LEGACY makes %s into %s', async (sql, expected) => {
    spark.conf.set(POLICY, 'legacy');
    expect(await textOf(sql)).toBe(expected);
  });

  test('is the one in force when the query runs', async () => {
    const dates = spark
      .createDataFrame([{ text: '12/1/2010' }])
      .select(F.to_date('text', 'MM/dd/yyyy').alias('day'));
    expect(await dates.collect()).toEqual([{ day: null }]);
    spark.conf.set(POLICY, 'LEGACY');
    expect(await dates.collect()).toEqual([{ day: new Date('2010-12-01') }]);
    spark.conf.set(POLICY, 'EXCEPTION');
    await expect(dates.collect()).rejects.toThrow('only as Spark 2 read it');
    expect(await textOf("to_date('never', 'MM/dd/yyyy')")).toBeNull();
  });

  test('is named where it would allow a letter', async () => {
    await expect(textOf("date_format('2020-01-01', 'YYYY')")).rejects.toThrow(POLICY);
  });

  test('holds for a reader', async () => {
    spark.conf.set(POLICY, 'LEGACY');
    const options = { header: true, schema: 'day date', dateFormat: 'MM/dd/yyyy' };
    const days = await spark.read.csv(new Blob(['day\n2/1/2010\n']), options);
    expect(await days.collect()).toEqual([{ day: new Date('2010-02-01') }]);
  });
});

test('the session is in UTC, and refuses another zone', () => {
  spark.conf.set('spark.sql.session.timeZone', 'Etc/UTC');
  expect(() => spark.conf.set('spark.sql.session.timeZone', 'Asia/Jakarta')).toThrow(
    'does not have',
  );
  expect(spark.conf.get('spark.sql.session.timeZone')).toBe('UTC');
});

test('a frame of months ends on the same day of another month, or on its last', async () => {
  const counts = await spark.sql(`
    SELECT count(*) OVER (ORDER BY x RANGE BETWEEN INTERVAL 1 MONTH PRECEDING AND INTERVAL 1 MONTH FOLLOWING) AS around,
           count(*) OVER (ORDER BY timestamp(x) RANGE INTERVAL 1 MONTH PRECEDING) AS before
    FROM VALUES (DATE '2020-01-31'), (DATE '2020-02-29'), (DATE '2020-03-01'), (DATE '2020-03-31') AS t(x) ORDER BY x`);
  expect((await counts.collect()).map(Object.values)).toEqual([
    [2, 1],
    [3, 2],
    [3, 2],
    [3, 3],
  ]);
});

test('a constant with months and hours moves a date to a timestamp', async () => {
  expect(await textOf("DATE '2024-01-31' + INTERVAL 1 MONTH 2 HOURS")).toBe('2024-02-29 02:00:00');
});

test('the classes of interval types take their fields by number', () => {
  const { DayTimeIntervalType, YearMonthIntervalType } = types;
  expect(String(new DayTimeIntervalType())).toBe('interval day to second');
  expect(String(new DayTimeIntervalType(DayTimeIntervalType.HOUR))).toBe('interval hour');
  expect(types.DataType.fromDDL('interval month')).toBeInstanceOf(YearMonthIntervalType);
  expect(() => new YearMonthIntervalType(1, 0)).toThrow('the lower first');
});

test.each(["TIME '10:00'", "CAST('2020' AS TIMESTAMP_NTZ(9))"])(
  '%s is refused by name',
  async (sql) => {
    await expect(textOf(sql)).rejects.toMatchObject({ code: 'UNSUPPORTED_FEATURE' });
  },
);
