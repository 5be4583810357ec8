// The less usual arguments of functions and casts.

const lines = (text) => text.trim().split(/\s*(?:\n|¦)\s*/);

/** One row, of each expression as text. */
function expressions(list) {
  const columns = list.map((sql, i) => `CAST(${sql} AS STRING) AS c${i}`);
  return ({ spark }) => spark.sql(`SELECT ${columns.join(', ')}`);
}

/** A row for each value, which the expressions know as `x`. */
function over(values, list) {
  const rows = values.map((value) => `(${value})`).join(', ');
  const columns = list.map((sql, i) => `CAST(${sql} AS STRING) AS c${i}`);
  return ({ spark }) => spark.sql(`SELECT ${columns.join(', ')} FROM VALUES ${rows} AS t(x)`);
}

const quoted = (text) => lines(text).map((item) => `"${item}"`);
const MOMENTS = quoted(`
  2024-03-20 17:05:08.987654 ¦ 2021-01-02 00:00:00 ¦ 1969-12-31 23:59:59.5 ¦ 9999-12-31 23:59:59.999999
`).map((text) => `TIMESTAMP ${text}`);
const DOUBLES = lines(`
  1234567.891D ¦ 0.125D ¦ 0.135D ¦ -0.004D ¦ 0D ¦ -99.96D ¦ 1e25D ¦ double('nan') ¦ double('-inf') ¦ NULL
`);
const ZONES = lines(`
  Z ¦ UTC ¦ +07 ¦ +0700 ¦ +07:00 ¦ -03:30:15 ¦ +19:00 ¦ GMT+7 ¦ GMT+07:00 ¦ Asia/Jakarta ¦ asia/jakarta
  America/New_York ¦ PST ¦ PDT ¦ EST ¦ CET ¦ WIB ¦ Pacific Standard Time ¦ Mars/Base
`);

export const ordered = {
  'fields of a time': over(
    MOMENTS,
    lines('second ¦ secs ¦ yr ¦ yearofweek ¦ qtr ¦ mon ¦ w ¦ d ¦ dow_iso ¦ hr ¦ m').map(
      (field) => `extract(${field} FROM x)`,
    ),
  ),
  'units and intervals': over(
    MOMENTS,
    lines(`
      date_trunc('millisecond', x) ¦ date_trunc('MICROSECOND', x) ¦ date_trunc('eon', x) ¦ unix_timestamp(x)
      next_day(x, 'thu') ¦ next_day(x, 'sunny') ¦ months_between(x, '2020-01-15', false)
      date(x) - INTERVAL 24 HOURS ¦ date(x) - INTERVAL 1 YEAR 2 MONTHS ¦ x - INTERVAL '1 day 2 hours'
      date(x) - INTERVAL 1.25 SECONDS ¦ date(x) + INTERVAL '-1 02:03' DAY TO MINUTE ¦ -1 + date(x)
    `),
  ),
  'pattern letters that are written': over(
    [...MOMENTS, "TIMESTAMP '-0044-03-15'", "TIMESTAMP '+12345-01-01'"],
    quoted(
      'y yy yyy yyyy ¦ yyyy G GGGG ¦ D F QQQ QQQQ ¦ k K h a ¦ VV z zzzz O X xxxx ZZZZ ZZZZZ',
    ).map((pattern) => `date_format(x, ${pattern})`),
  ),
  'pattern letters that are read': expressions(
    lines(`
      '0044 BC', 'yyyy G' ¦ '+12024-01-05', 'yyyy-MM-dd' ¦ '12024-01-05', 'yyyy-MM-dd' ¦ '5012024', 'dMMyyyy'
      '2024115', 'yyyyMd' ¦ '905', 'Hmm' ¦ '2024-01 45', 'yyyy-MM D' ¦ '2024 366', 'yyyy D' ¦ '13 AM', 'HH a'
      '12:30 am', 'h:mm a' ¦ '2020 2021', 'yyyy yyyy' ¦ 'Jan 05 10:00 PST 2024', 'MMM dd HH:mm z yyyy'
      '2024-01-05 10:00 +01:00 Asia/Jakarta', 'yyyy-MM-dd HH:mm XXX VV'
    `).map((args) => `to_timestamp(${args})`),
  ),
  'time zones': over(
    ZONES.map((zone) => `'2024-07-01 10:00:00 ${zone}'`),
    [
      'timestamp(x)',
      ...lines('VV ¦ z ¦ zzzz ¦ X ¦ XXX ¦ XXXXX ¦ xx ¦ Z ¦ ZZZZ ¦ O').map(
        (letters) => `to_timestamp(x, 'yyyy-MM-dd HH:mm:ss ${letters}')`,
      ),
    ],
  ),
  'changes of the clocks': over(
    quoted(
      '2024-03-10 02:30:00 ¦ 2024-03-10 03:30:00 ¦ 2024-11-03 01:30:00 ¦ 2024-11-03 02:00:00 ¦ 1850-01-01 00:00:00',
    ),
    ["timestamp(x || ' America/New_York')", "timestamp(x || ' Asia/Jakarta')"],
  ),
  casts: expressions(
    lines(`
      hour('10:20:30') ¦ DATE 'epoch' ¦ to_timestamp('epoch') ¦ datediff(DATE 'tomorrow', DATE 'yesterday')
      date('1234567-01-01') ¦ make_date(300000, 1, 1) ¦ from_unixtime(1700000000123) ¦ timestamp(true)
      timestamp(253402300799.999999) ¦ double('+NaN') ¦ double('0x1.8p3') ¦ 0.00000001 ¦ 1.5e-2BD ¦ decimal(1.5)
    `),
  ),
  'number patterns': over(
    DOUBLES,
    [
      '0',
      '2',
      '25',
      ...quoted("#,###.# ¦ 000,000 ¦ .00 ¦ #.#% ¦ $#,##0.00;(#) ¦ 0.0E0 ¦ '#'0 kg ¦ 2"),
    ].map((format) => `format_number(x, ${format})`),
  ),
  'format_string of doubles': over(
    DOUBLES,
    quoted('%+09.2f ¦ %(,.1f ¦ %.25f ¦ %.2E ¦ %g ¦ %-8s|%<b').map(
      (format) => `format_string(${format}, x)`,
    ),
  ),
  'format_string of whole numbers': over(
    ['-1234', '65', 'NULL'],
    quoted('% d ¦ %(,010d ¦ %#x ¦ %X ¦ %o ¦ %1$s %1$5S%%').map(
      (format) => `format_string(${format}, x)`,
    ),
  ),
  texts: over(
    ["'xaaay'", "' ß😀a '", "''", 'NULL'],
    lines(`
      trim('xy', x) ¦ ltrim('xy', x) ¦ rtrim('xy', x) ¦ trim(LEADING FROM x) ¦ trim(TRAILING 'ay' FROM x)
      trim('x' FROM x) ¦ substring(x FROM 2 FOR 2) ¦ position('a' IN x) ¦ locate('a', x, NULL) ¦ initcap(x)
      substring_index(x, 'aa', 2) ¦ substring_index(x, 'aa', -1) ¦ levenshtein(x, '😁a') ¦ levenshtein(x, 'xay', 2)
      length(binary(x))
    `),
  ),
  'trim in the API': ({ spark, F }) =>
    spark
      .createDataFrame([['xax']], 'text string')
      .select(F.trim('text', F.lit('x')), F.ltrim('text', F.lit('x')), F.rtrim('text', F.lit('x'))),
  'types of results': ({ spark }) =>
    spark.sql(`
      SELECT ceil(x, 1) a, floor(x, -1) b, ceil(double(x), 2) c, floor(int(x), -1) d, round(double(x), NULL) e,
        pmod(x, 7) f, mod(int(x), NULL) g, nanvl(float(x), 1F) h, sequence(1, 9000000000, 4000000000) i,
        date_part(NULL, DATE '2024-01-01') j, extract(SECOND FROM DATE '2024-01-01') k
      FROM VALUES (-1.255), (999.99) AS t(x)`),
};

export const failing = Object.fromEntries(
  lines(`
    format_number(1, '0.#0') ¦ format_string('%d', 'a') ¦ format_string('%2$s', 1) ¦ slice(array(1), 1, -1)
    unix_timestamp(1700000000) ¦ add_months(DATE '2024-01-01', 2147483647) ¦ 1e400
  `).map((sql) => [sql, expressions([sql])]),
);
