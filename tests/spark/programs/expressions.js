import { ANSI, lists, moments, numbers, people, texts } from '../tables.js';

const COLUMNS = ['i', 'l', 'd', 'f', 'm'];
const PAIRS = [
  ['i', 'i'],
  ['i', 'l'],
  ['l', 'l'],
  ['i', 'd'],
  ['f', 'f'],
  ['l', 'f'],
  ['m', 'm'],
  ['m', 'i'],
  ['m', 'd'],
];

const each = (names, make) => Object.fromEntries(names.map(make));

export const ordered = {
  ...each(['plus', 'minus', 'times', 'div', 'mod'], (operator) => [
    `${operator} across numeric types`,
    ({ spark, F }) => numbers(spark).select(PAIRS.map(([a, b]) => F.col(a)[operator](F.col(b)))),
  ]),
  ...each(['eq', 'neq', 'lt', 'geq', 'eqNullSafe'], (operator) => [
    `${operator} with nulls, NaN and both zeros`,
    ({ spark, F }) =>
      numbers(spark).select(
        [...PAIRS, ['d', 'f']].map(([a, b], i) => F.col(a)[operator](F.col(b)).alias(`c${i}`)),
      ),
  ]),
  'arithmetic with constants': ({ spark, F }) =>
    numbers(spark).select(
      F.col('i').plus(1),
      F.col('m').times(3),
      F.col('i').mod(-4),
      F.col('l').div(0),
      F.col('d').negate(),
      F.col('m').negate(),
      F.col('i').plus(null),
    ),
  'text in arithmetic and comparisons': ({ spark, F }) =>
    texts(spark).select(
      F.col('s').plus(1),
      F.col('s').gt(5),
      F.col('s').eq(1000.5),
      F.col('s').lt('a'),
    ),
  ...each(
    ['int', 'bigint', 'double', 'float', 'boolean', 'date', 'timestamp', 'decimal(5,1)'],
    (type) => [
      `text cast to ${type}`,
      ({ spark, F }) =>
        texts(spark)
          .filter(F.col('id').neq(type === 'date' || type === 'timestamp' ? 12 : -1))
          .select(F.col('s').cast(type)),
    ],
  ),
  ...each(['int', 'bigint', 'float', 'string', 'boolean', 'decimal(12,1)'], (type) => [
    `numbers cast to ${type}`,
    ({ spark, F }) => numbers(spark).select(COLUMNS.map((name) => F.col(name).cast(type))),
  ]),
  'casts of dates and times': ({ spark, F }) =>
    moments(spark).select(
      F.col('d').cast('timestamp'),
      F.col('t').cast('date'),
      F.col('t').cast('string'),
      F.col('t').cast('bigint'),
      F.col('t').cast('double'),
      F.col('d').cast('string'),
      F.col('id').cast('timestamp'),
    ),
  'casts of nested values': ({ spark, F }) =>
    lists(spark).select(
      F.col('ns').cast('string'),
      F.col('ns').cast('array<double>'),
      F.col('p').cast('string'),
    ),
  'dates compare with text and timestamps': ({ spark, F }) =>
    moments(spark).select(
      F.col('d').geq('2020-02-29'),
      F.col('d').lt(F.col('t')),
      F.col('t').between('2020-01-01', '2021-01-03'),
    ),
  'three-valued logic': ({ spark, F }) => {
    const [a, b] = [F.col('active'), F.col('age').gt(30)];
    return people(spark).select(a.and(b), a.or(b), a.not(), a.isNull(), b.isNotNull());
  },
  isin: ({ spark, F }) =>
    people(spark).select(
      F.col('age').isin(31, 45),
      F.col('city').isin(['Malmö', null]),
      F.col('team').isin(F.col('age'), 10),
      F.col('pay').isin(0, 6100),
    ),
  'when and otherwise': ({ spark, F }) =>
    people(spark).select(
      F.when(F.col('age').lt(30), 'young')
        .when(F.col('age').lt(50), F.col('city'))
        .otherwise('other'),
      F.when(F.col('active'), 1),
      F.when(F.col('active'), F.col('age')).otherwise(0.5),
      F.when(F.col('active'), F.col('age')).otherwise('none'),
    ),
  'functions of nulls': ({ spark, F }) =>
    numbers(spark).select(
      F.coalesce('i', 'd', F.lit(-1)),
      F.isnan('d'),
      F.nanvl('d', 'f'),
      F.greatest('i', 'l'),
      F.least('d', 'f'),
      F.nullif('i', F.lit(7)),
      F.nvl('m', 'i'),
    ),
  ...each(['round', 'bround'], (name) => [
    name,
    ({ spark, F }) =>
      numbers(spark).select(
        COLUMNS.flatMap((column) => [0, 1, 2, -1].map((places) => F[name](column, places))),
      ),
  ]),
  'floor, ceil and abs': ({ spark, F }) =>
    numbers(spark).select(
      COLUMNS.flatMap((column) => [F.floor(column), F.ceil(column), F.abs(column)]),
    ),
  'hash of every type': ({ spark, F }) => [
    numbers(spark).select(COLUMNS.map((name) => F.hash(name))),
    people(spark).select(F.hash('name', 'active', 'joined')),
    lists(spark).select(F.hash('ns', 'ws', 'p')),
    moments(spark).select(F.hash('t')),
  ],
  'parts of arrays and structs': ({ spark, F }) =>
    lists(spark).select(
      F.col('ns').getItem(1),
      F.col('ws').getItem(7),
      'p.y',
      F.col('p').getField('x'),
    ),
  'a guard keeps ANSI mode from failing': {
    settings: ANSI,
    run: ({ spark, F }) =>
      numbers(spark).select(
        F.when(F.col('i').neq(0), F.lit(14).div(F.col('i'))),
        F.col('i')
          .neq(0)
          .and(F.lit(14).mod(F.col('i')).eq(0))
          .alias('divides'),
      ),
  },
};

export const failing = {
  'ANSI overflow': {
    settings: ANSI,
    run: ({ spark, F }) => numbers(spark).select(F.col('i').plus(1)),
  },
  'ANSI overflow of a long sum': {
    settings: ANSI,
    run: ({ spark, F }) => numbers(spark).filter(F.col('l').gt(0)).agg(F.sum('l')),
  },
  'ANSI division by zero': {
    settings: ANSI,
    run: ({ spark, F }) => numbers(spark).select(F.lit(1).div(F.col('i'))),
  },
  'ANSI bad cast': {
    settings: ANSI,
    run: ({ spark, F }) => texts(spark).select(F.col('s').cast('int')),
  },
  'ANSI narrowing cast': {
    settings: ANSI,
    run: ({ spark, F }) => numbers(spark).select(F.col('l').cast('int')),
  },
  'adding a boolean': ({ spark, F }) => people(spark).select(F.col('active').plus(1)),
  'a condition that is a number': ({ spark, F }) => people(spark).filter(F.col('age')),
  'branches of unlike types': ({ spark, F }) =>
    people(spark).select(F.when(F.col('active'), F.col('joined')).otherwise(1)),
};
