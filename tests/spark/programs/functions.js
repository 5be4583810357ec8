import { lists, moments, numbers, people, phrases, texts } from '../tables.js';

const ofText =
  (make) =>
  ({ spark, F }) =>
    phrases(spark).select(make(F, F.col('s')));
const ofTime =
  (make) =>
  ({ spark, F }) =>
    moments(spark).select(make(F));
const ofLists =
  (make) =>
  ({ spark, F }) =>
    lists(spark).select(make(F));
const numbered = (columns) => columns.map((column, i) => column.alias(`c${i}`));

export const ordered = {
  'roots, powers and logarithms': ({ spark, F }) =>
    numbers(spark).select(
      ['sqrt', 'cbrt', 'exp', 'expm1', 'ln', 'log', 'log10', 'log2', 'log1p', 'signum', 'sign']
        .map((name) => F[name]('d'))
        .concat(F.pow('d', 2), F.log(2.5, 'd'), F.hypot('d', 'i')),
    ),
  'the present': ({ spark, F }) =>
    spark
      .range(1)
      .select(
        numbered([
          F.datediff(F.current_date(), F.current_timestamp()),
          F.year(F.current_date()).gt(2020),
        ]),
      ),
  trigonometry: ({ spark, F }) =>
    numbers(spark).select(
      ['sin', 'cos', 'tan', 'asin', 'acos', 'atan', 'sinh', 'cosh', 'tanh', 'degrees', 'radians']
        .map((name) => F[name]('d'))
        .concat(F.atan2('d', 'i'), F.pi(), F.e()),
    ),
  pmod: ({ spark, F }) => numbers(spark).select(F.pmod('i', 3), F.pmod('d', -2), F.pmod('l', 0)),
  'case and length': ofText((F, s) => [
    F.length(s),
    F.lower(s),
    F.upper(s),
    F.initcap(s),
    F.ascii(s),
    F.reverse(s),
  ]),
  'trimming and padding': ofText((F, s) => [
    F.trim(s),
    F.ltrim(s),
    F.rtrim(s),
    F.lpad(s, 6, '*é'),
    F.rpad(s, 12, '-'),
    F.repeat(s, 2),
  ]),
  substrings: ofText((F, s) => [
    F.substring(s, 2, 3),
    F.substring(s, -3, 2),
    F.substring(s, 0, 2),
    F.substring(s, -50, 48),
    s.substr(1, 1),
    F.left(s, F.lit(2)),
    F.right(s, F.lit(3)),
    F.substring_index(s, ',', -2),
  ]),
  'joining text': ofText((F, s) => [
    F.concat(s, F.lit('!'), 'id'),
    F.concat_ws('-', s, 'id', F.array(s, F.lit('z'))),
  ]),
  'searching text': ofText((F, s) => [
    F.instr(s, 'b'),
    F.locate('a', s, 3),
    s.contains('big'),
    s.startswith(' '),
    s.endswith('b'),
    F.replace(s, F.lit('a'), F.lit('$&')),
    F.translate(s, 'ab😀', '12'),
  ]),
  like: ofText((F, s) =>
    numbered([
      s.like('%b%'),
      s.like('_a_b'),
      s.like('100\\%\\_%'),
      s.ilike('HELLO%'),
      s.like(''),
      s.like('line_break'),
      s.like('%'),
    ]),
  ),
  'regular expressions': ofText((F, s) =>
    numbered([
      s.rlike('^\\s+p'),
      s.rlike('(?i)^HELLO'),
      F.regexp_extract(s, '(\\w)=(\\d+)', 2),
      F.regexp_extract_all(s, F.lit('(\\d)'), 1),
      F.regexp_replace(s, '[^a-zA-Z\\s]', ''),
      F.regexp_replace(s, '(\\w+) (\\w+)', '$2\\$$1'),
      F.regexp_replace(s, '\\p{Punct}', '\\\\'),
      F.regexp_replace(s, '[\\w-.]\\,', '#'),
    ]),
  ),
  split: ofText((F, s) => [
    F.split(s, ','),
    F.split(s, '\\s+'),
    F.split(s, ',', 2),
    F.split(F.substring(s, 1, 3), ''),
    F.split(s, '(?<=[,d])'),
  ]),
  'formatting numbers': ({ spark, F }) =>
    numbers(spark)
      .filter('id not in (4, 5, 6, 7)')
      .select(
        F.format_number('d', 2),
        F.format_number('m', 1),
        F.format_number('l', 0),
        F.format_string('%05d|%-6s|%,.2f%%', 'i', 'l', 'd'),
      ),
  levenshtein: ({ spark, F }) =>
    people(spark).filter('id < 5').select(F.levenshtein('name', 'city')),
  'parts of dates': ofTime((F) =>
    [
      'year',
      'quarter',
      'month',
      'dayofmonth',
      'dayofweek',
      'weekday',
      'dayofyear',
      'weekofyear',
      'last_day',
    ].flatMap((name) => [F[name]('d'), F[name]('t')]),
  ),
  'parts of times': ofTime((F) => [
    F.hour('t'),
    F.minute('t'),
    F.second('t'),
    F.hour('d'),
    F.unix_timestamp('t'),
    F.from_unixtime(F.col('id').times(100000)),
    F.timestamp_seconds('id'),
  ]),
  'date arithmetic': ofTime((F) => [
    F.datediff('t', 'd'),
    F.date_add('d', 2),
    F.date_sub('t', 'id'),
    F.add_months('d', 1),
    F.add_months('d', -12),
    F.months_between('t', 'd'),
    F.next_day('d', 'Mon'),
    F.make_date(F.lit(2021), 'id', F.lit(31)),
  ]),
  truncation: ofTime((F) => [
    ...['year', 'quarter', 'mm', 'week', 'day'].map((unit) => F.trunc('d', unit)),
    ...['month', 'day', 'hour', 'second', 'era'].map((unit) => F.date_trunc(unit, 't')),
  ]),
  date_format: ofTime((F) =>
    [
      'M/d/yyyy H:mm',
      "EEE, dd MMM yy 'at' hh:mm:ss.SSS a",
      'EEEE MMMM D Q',
      "yyyyMMdd'T'kk XXX",
    ].map((pattern) => F.date_format('t', pattern)),
  ),
  'parsing with patterns': ({ spark, F }) =>
    spark
      .createDataFrame(
        [
          ['12/1/2010 8:26'],
          ['02/30/2020 1:00'],
          ['1/1/2020 24:00'],
          ['5 jan 21 12:05 AM'],
          ['20200229'],
          ['2020-03-01T01:00:00+07:00'],
          [''],
          [null],
        ],
        's string',
      )
      .select(
        [
          'M/d/yyyy H:mm',
          'MM/dd/yyyy H:mm',
          'd MMM yy hh:mm a',
          'yyyyMMdd',
          "yyyy-MM-dd'T'HH:mm[:ss]XXX",
        ].flatMap((pattern) => [F.to_timestamp('s', pattern), F.to_date('s', pattern)]),
      ),
  'parsing without a pattern': ({ spark, F }) =>
    texts(spark).filter('id > 12').select(F.to_date('s'), F.to_timestamp('s')),
  'making arrays and structs': ({ spark, F }) =>
    people(spark).select(
      F.array('age', 'pay'),
      F.struct('name', F.col('age').plus(1).alias('next'), F.lit(1)).alias('s'),
      F.sequence(F.lit(3), 'id').alias('run'),
    ),
  'looking in arrays': ofLists((F) => [
    F.size('ns'),
    F.array_contains('ns', 3),
    F.array_position('ns', 5),
    F.element_at('ws', -1),
    F.array_min('ns'),
    F.array_max('ws'),
    F.slice('ns', 2, 2),
  ]),
  'reshaping arrays': ofLists((F) =>
    numbered([
      F.sort_array('ws'),
      F.sort_array('ns', false),
      F.array_sort('ns'),
      F.array_distinct('ns'),
      F.array_remove('ns', 3),
      F.reverse('ws'),
      F.array_join('ws', '+'),
      F.array_join('ws', '+', '?'),
      F.concat('ns', 'ns'),
      F.flatten(F.array('ns', 'ns')),
    ]),
  ),
  'arrays as sets': ofLists((F) =>
    ['array_union', 'array_intersect', 'array_except'].map((name) =>
      F[name]('ns', F.array(F.lit(3), F.lit(null), F.lit(9))),
    ),
  ),
  explode: ({ spark, F }) =>
    ['explode', 'explode_outer', 'posexplode', 'posexplode_outer'].map((name) =>
      lists(spark).select('id', F[name]('ns')),
    ),
  'explode as a column': ({ spark, F }) =>
    phrases(spark)
      .withColumn('word', F.explode(F.split('s', ' ')))
      .filter("word <> '' and id < 5")
      .select('id', 'word'),
  'the members of a struct': ({ spark }) => lists(spark).select('p.*'),
  'seeded random numbers and ids': ({ spark, F }) =>
    spark
      .range(0, 5, 1, 2)
      .select(F.rand(42), F.randn(7), F.monotonically_increasing_id(), F.spark_partition_id()),
  'selectExpr and expr': ({ spark, F }) =>
    people(spark)
      .selectExpr('age * 2 AS twice', 'upper(name)', '*')
      .select('twice', F.expr("CASE WHEN active THEN 'y' END").alias('flag'), '`upper(name)`'),
};

export const failing = {
  'a broken regular expression': ofText((F, s) => s.rlike('(')),
  'a date pattern with an unknown letter': ofTime((F) => F.date_format('t', 'yyyy-jj')),
  'element 0 of an array': ofLists((F) => F.element_at('ns', 0)),
};
