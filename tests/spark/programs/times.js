// Intervals, zones, counts since 1970 and windows of time.

const lines = (text) => text.trim().split(/\s*(?:\n|¦)\s*/);

const TRIPS = `VALUES
  (1, TIMESTAMP '2024-01-31 08:15:00', TIMESTAMP '2024-03-01 07:45:30.25', 'Asia/Jakarta'),
  (2, TIMESTAMP '2024-03-10 09:59:59', TIMESTAMP '2024-03-10 10:00:00', 'America/Los_Angeles'),
  (3, TIMESTAMP '2024-11-03 01:30:00', TIMESTAMP '2023-02-28 23:00:00', 'America/New_York'),
  (4, TIMESTAMP '1969-12-31 23:59:59.5', TIMESTAMP '2024-02-29 00:00:00', '-03:30'),
  (5, NULL, TIMESTAMP '2024-01-01 00:00:00', NULL)
  AS trips(id, a, b, zone)`;

/** Each expression as text, over the trips. */
function shown(text, rest = 'ORDER BY id') {
  const columns = lines(text).map((sql, i) => `CAST(${sql} AS STRING) AS c${i}`);
  return ({ spark }) => spark.sql(`SELECT ${columns.join(', ')} FROM ${TRIPS} ${rest}`);
}

const trips = (spark) => spark.sql(`SELECT * FROM ${TRIPS}`);

export const ordered = {
  'interval literals': shown(
    `INTERVAL 3 WEEKS ¦ INTERVAL -'1-2' YEAR TO MONTH ¦ INTERVAL '1 day -2 hours' ¦ INTERVAL 90 MINUTES
     INTERVAL '100:05.5' MINUTE TO SECOND ¦ INTERVAL 2 MILLISECONDS ¦ INTERVAL 1 YEAR 14 MONTHS
     coalesce(INTERVAL 1 DAY, INTERVAL 1 MINUTE) ¦ INTERVAL '106751991 04:00:54.775807' DAY TO SECOND`,
    'WHERE id = 1',
  ),
  'the time between two others': shown(`
    b - a ¦ date(b) - date(a) ¦ b - date(a) ¦ abs(b - a) ¦ -(b - a) ¦ sign(b - a) ¦ b - a > INTERVAL 1 HOUR
    (b - a) * id ¦ 1.5 * (b - a) ¦ (b - a) / 7 ¦ (b - a) / 2.5D ¦ (b - a) div INTERVAL 1 HOUR ¦ b - a + INTERVAL 1 DAY
    extract(DAY FROM b - a) ¦ extract(HOUR FROM b - a) ¦ date_part('mins', b - a) ¦ extract(SECOND FROM b - a)
  `),
  'times moved by intervals': shown(`
    a + (b - a) ¦ a - make_ym_interval(id, 1) ¦ date(a) + INTERVAL 1 MONTH * id ¦ INTERVAL 2 DAYS + date(a)
    date(a) + make_dt_interval(id, 0, 30) ¦ a + make_interval(0, 1, 1, id, 0, 0, 0.5) ¦ date(a) - make_interval(1, 0, 0, 0, 1)
    make_interval(id, -1, 0, 2, 25) ¦ make_interval(0, id, 0, 3) / 2 ¦ make_interval(id) - make_interval(0, 0, 1)
  `),
  'casts of intervals': shown(`
    CAST(b - a AS BIGINT) ¦ CAST(b - a AS DECIMAL(18, 1)) ¦ CAST(b - a AS INTERVAL HOUR) ¦ CAST(date(b) - date(a) AS INT)
    CAST(id AS INTERVAL YEAR) ¦ CAST(id * 0.25 AS INTERVAL MINUTE TO SECOND) ¦ CAST(concat(id, ' 10:30') AS INTERVAL DAY TO MINUTE)
    try_cast(zone AS INTERVAL DAY) ¦ hash(b - a) ¦ hex(CAST(-id AS BINARY)) ¦ CAST(id AS DEC(3, 1))
  `),
  'aggregates of intervals': shown(
    `sum(b - a) ¦ avg(b - a) ¦ min(b - a) ¦ max(date(b) - date(a)) ¦ avg(make_ym_interval(0, id * id)) ¦ avg(b)`,
    '',
  ),
  'frames of intervals': shown(`
    count(*) OVER (ORDER BY b RANGE INTERVAL 10 DAYS PRECEDING)
    sum(id) OVER (ORDER BY date(b) DESC RANGE BETWEEN INTERVAL 1 DAY PRECEDING AND INTERVAL 59 DAYS FOLLOWING)
  `),
  sequences: shown(`
    sequence(date(a), date(a) + 70, INTERVAL 1 MONTH) ¦ sequence(b, b - INTERVAL 2 DAYS)
    sequence(a, a + INTERVAL 1 HOUR, INTERVAL 25 MINUTES)
  `),
  'units by name': shown(`
    timestampadd(MONTH, id, a) ¦ dateadd(HOUR, -id, a) ¦ date_add(QUARTER, 1, date(a)) ¦ timestampdiff(MONTH, a, b)
    timestampdiff(YEAR, b, a) ¦ datediff(MINUTE, a, b) ¦ timestampdiff(WEEK, a, b) ¦ dayname(a) ¦ monthname(b)
    time_bucket(INTERVAL 20 MINUTES, a) ¦ time_bucket(INTERVAL 2 MONTHS, a, TIMESTAMP '2020-01-31 10:00:00')
  `),
  zones: shown(`
    from_utc_timestamp(a, zone) ¦ from_utc_timestamp(b, 'PST') ¦ to_utc_timestamp(a, zone) ¦ current_timezone()
    convert_timezone(zone, 'Europe/Berlin', a) ¦ to_timestamp_ntz(concat(a, '+02:00')) ¦ to_timestamp_ltz(concat(a, '+02:00'))
    to_timestamp_ntz('2024-05-01 10 +0700', 'yyyy-MM-dd HH Z')
  `),
  'counts since 1970': shown(`
    unix_seconds(a) ¦ unix_millis(a) ¦ unix_micros(b) ¦ unix_date(date(a)) ¦ date_from_unix_date(-id)
    timestamp_millis(id * 1001) ¦ timestamp_micros(-id) ¦ to_unix_timestamp(b)
  `),
  'times from fields and text': shown(`
    make_timestamp(2023, 2, 26 + id, 23, 59, 58 + id) ¦ make_timestamp(2024, id, 1, 0, 0, 1.5, zone)
    try_make_timestamp(2024, 10 + id, 1, 0, 0, 0) ¦ try_to_timestamp(zone) ¦ try_to_date(concat(id * 3, '/2024'), 'M/yyyy')
  `),
  'tumbling windows in SQL': ({ spark }) =>
    spark.sql(`
      SELECT window.start, window.end, count(*) AS trips FROM ${TRIPS}
      GROUP BY window(a, '8 weeks') HAVING window.end > '1970' ORDER BY window.start`),
  'sliding windows': async ({ spark, F }) =>
    (await trips(spark))
      .groupBy(F.window('b', '3 days', '2 days', '6 hours'))
      .agg(F.sum('id').alias('ids'))
      .select('window.start', F.window_time('window').alias('last'), 'ids')
      .orderBy('start'),
  'a window as a column': async ({ spark, F }) =>
    (await trips(spark)).select('id', F.window('a', '10 minutes')).orderBy('id'),
};

export const failing = Object.fromEntries(
  lines(`
    (b - a) / 0 ¦ INTERVAL 1 DAY + INTERVAL 1 MONTH ¦ INTERVAL 1 DAY > 1 ¦ CAST(zone AS INTERVAL DAY)
    CAST(b - a AS TINYINT) ¦ INTERVAL 2147483647 MONTHS + INTERVAL 1 MONTH ¦ INTERVAL '1 24' DAY TO HOUR
    extract(DAY FROM INTERVAL 40 HOURS) ¦ make_interval(id) < make_interval(2) ¦ from_utc_timestamp(a, 'Mars/Base')
    window(a, '1 month') ¦ window(a, '1 hour', '2 hours') ¦ timestampadd(EON, 1, a)
    sequence(date(a), date(a) + 1, INTERVAL 1 HOUR)
  `).map((sql) => [sql, shown(sql)]),
);
