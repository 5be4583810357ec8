// Seeded plans over tables with nulls, ties and awkward names. Each step's rows are settled by Spark's
// rules, whatever order a shuffle leaves them in.
import { randomLcg } from 'd3-random';
import { functions as F, Window } from '../../src/index.ts';

const WORDS = [
  '',
  'a',
  'A',
  ' b ',
  'é',
  '李',
  '😀',
  "it's",
  '"q"',
  'x,y',
  'back\\slash',
  '${x}',
  '12',
  '-3.5',
];
const NAMES = [
  'v',
  'V2',
  'a b',
  'a.b',
  'tick`',
  '"',
  "'",
  'naïve',
  '*x',
  '{}',
  '%s',
  'select',
  'line\nbreak',
  '#',
];

export function randomPlan(spark, seed) {
  const random = randomLcg((seed + 1) / 1000.5);
  const below = (n) => Math.floor(random() * n);
  const pick = (items) => items[below(items.length)];
  const orNull = (value) => (random() < 0.15 ? null : value);
  let made = 0;
  const fresh = () => `${pick(NAMES)}${++made}`;

  const table = (rows) =>
    spark
      .createDataFrame(
        Array.from({ length: rows }, (_, id) => [
          id,
          orNull(below(6)),
          orNull(pick([NaN, (below(400) - 200) / 4, below(9)])),
          orNull(pick(WORDS)),
          orNull(random() < 0.5),
          orNull(`2024-0${1 + below(9)}-1${below(10)}`),
        ]),
        'id long, k int, x double, s string, b boolean, d date',
      )
      .toDF(Array.from({ length: 6 }, fresh));

  const CONSTANTS = {
    integer: () => F.lit(below(7) - 2),
    long: () => F.lit(below(50)).cast('long'),
    double: () => F.lit(below(40) / 4 - 3).cast('double'),
    string: () => F.lit(pick(WORDS)),
    boolean: () => F.lit(random() < 0.5),
    date: () => F.lit('2024-05-15').cast('date'),
  };
  const TYPES = Object.keys(CONSTANTS);
  const columnsOf = (df, type) =>
    df.schema.filter((field) => field.type === type).map(({ name }) => df.col(name));

  function expression(df, type, depth = 2) {
    const own = columnsOf(df, type);
    if (depth === 0 || random() < 0.2)
      return own.length > 0 && random() < 0.85 ? pick(own) : CONSTANTS[type]();
    const of = (wanted) => expression(df, wanted, depth - 1);
    const compared = pick(TYPES);
    const ways = {
      integer: [
        () => of('integer').plus(of('integer')),
        () => of('integer').mod(3),
        () => F.length(of('string')),
        () => F.month(of('date')),
        () => of('integer').negate(),
        () => F.datediff(of('date'), of('date')),
      ],
      long: [
        () => of('long').minus(of('integer')),
        () => F.floor(of('integer').div(2)),
        () => of('string').try_cast('long'),
      ],
      double: [
        () => of('double').times(of('integer')),
        () => of('integer').div(4),
        () => F.abs(of('double')),
        () => F.round(of('double'), 1),
        () => F.greatest(of('double'), of('double')),
      ],
      string: [
        () => F.upper(of('string')),
        () => F.concat_ws('-', of('string'), of('string')),
        () => F.trim(of('string')),
        () => of('integer').cast('string'),
        () => F.substring(of('string'), 1, 2),
      ],
      boolean: [
        () => of(compared)[pick(['eq', 'neq', 'lt', 'geq', 'eqNullSafe'])](of(compared)),
        () => of('boolean').and(of('boolean')),
        () => of('boolean').or(of('boolean').not()),
        () => of(compared).isNull(),
        () => of('integer').isin(1, 2, 5),
        () => of('string').like('%a%'),
      ],
      date: [() => F.date_add(of('date'), below(40)), () => F.last_day(of('date'))],
    }[type];
    return pick([
      ...ways,
      () => F.coalesce(of(type), of(type)),
      () => F.when(of('boolean'), of(type)).otherwise(of(type)),
    ])();
  }

  const all = (df) => df.columns.map((name) => df.col(name));
  const any = (df) => pick(all(df));
  const sorted = (df) => df.orderBy(F.desc(any(df)), all(df));
  const measure = (df) =>
    pick([
      () => F.count('*'),
      () => F.sum(expression(df, 'integer', 1)),
      () => F.avg(expression(df, 'long', 1)),
      () => F.min(any(df)),
      () => F.max(any(df)),
    ])();

  const STEPS = [
    (df) => df.filter(expression(df, 'boolean').or(expression(df, 'boolean'))),
    (df) => df.withColumn(fresh(), expression(df, pick(TYPES), 3)),
    (df) => df.withColumn(pick(df.columns), expression(df, pick(TYPES))),
    (df) =>
      df.select(
        all(df).filter(() => random() < 0.6),
        expression(df, pick(TYPES)).alias(fresh()),
      ),
    (df) =>
      df
        .groupBy(any(df), expression(df, 'integer', 1).alias(fresh()))
        .agg(measure(df).alias(fresh()), F.countDistinct(any(df)).alias(fresh())),
    (df) => df.distinct(),
    (df) =>
      df.dropna({ thresh: Math.ceil(df.columns.length / 2) }).fillna(pick([0, 'none', false])),
    (df) =>
      sorted(df)
        .offset(below(3))
        .limit(20 + below(40)),
    (df) => df.distinct().randomSplit([0.7, 0.3], below(100))[below(2)],
    (df) =>
      df
        .groupBy(all(df))
        .count()
        .toDF([...df.columns, fresh()])
        .randomSplit([3, 1], below(100))[0],
    (df) => df.repartition(3, any(df)).sortWithinPartitions(all(df)).sample(0.8, below(100)),
    (df) => df.union(df.filter(expression(df, 'boolean'))),
    (df) =>
      df[pick(['intersect', 'intersectAll', 'subtract', 'exceptAll'])](
        df.filter(expression(df, 'boolean')),
      ),
    (df) =>
      df.withColumn(
        fresh(),
        pick([F.rank(), F.dense_rank(), measure(df)]).over(
          Window.partitionBy(any(df)).orderBy(F.desc(any(df))),
        ),
      ),
    (df) =>
      df.withColumn(
        fresh(),
        F.explode(F.array(expression(df, 'string'), expression(df, 'string'))),
      ),
    (df) => {
      const other = table(8);
      const on = expression(df, 'integer', 0).eq(columnsOf(other, 'integer')[0]);
      return df.join(
        other,
        random() < 0.3 ? on.and(expression(other, 'boolean')) : on,
        pick(['inner', 'left', 'right', 'full', 'semi', 'anti']),
      );
    },
    (df) => {
      const key = pick(df.columns);
      return df.join(
        df.groupBy(df.col(key)).agg(measure(df).alias(fresh())),
        [key],
        pick(['inner', 'left', 'full']),
      );
    },
  ];
  let df = table(40 + below(60));
  for (let steps = 2 + below(4); steps > 0; steps--) df = pick(STEPS)(df);
  return df;
}
