import { CUSTOMERS, INVOICES, nobody, numbers, people, SMALL_SPLITS, teams } from '../tables.js';

const KINDS = ['inner', 'left', 'right', 'full', 'semi', 'anti'];
const few = (spark) => people(spark).select('id', 'city', 'team');
const byKind = (name, make) =>
  Object.fromEntries(KINDS.map((how) => [`${how} join ${name}`, (api) => make(api, how)]));

const windowed =
  (make) =>
  ({ spark, F, Window }) =>
    people(spark).select('id', ...make(F, Window).map((column, i) => column.alias(`c${i}`)));
const AGGREGATES = (F) => [
  F.count('pay'),
  F.sum('pay'),
  F.sum('age'),
  F.avg('age'),
  F.min('name'),
  F.max('pay'),
  F.stddev('age'),
];

export const unordered = {
  ...byKind('on a name', ({ spark }, how) =>
    few(spark).drop('city').join(teams(spark), 'team', how),
  ),
  ...byKind('on a condition with a range', ({ spark }, how) => {
    const [a, b] = [few(spark), teams(spark)];
    return a.join(
      b,
      a
        .col('team')
        .eq(b.col('team'))
        .and(a.col('city').gt(b.col('city'))),
      how,
    );
  }),
  ...byKind('with no equality', ({ spark }, how) => {
    const [a, b] = [few(spark), teams(spark)];
    return a.join(b, a.col('team').gt(b.col('team').plus(5)), how);
  }),
  ...byKind('with an empty side', ({ spark }, how) => [
    teams(spark).join(nobody(spark), 'team', how),
    nobody(spark).join(teams(spark), 'team', how),
  ]),
  'a join on two names': ({ spark }) => few(spark).join(teams(spark), ['team', 'city'], 'full'),
  'a null-safe join': ({ spark, F }) =>
    few(spark)
      .alias('a')
      .join(teams(spark).alias('b'), F.col('a.city').eqNullSafe(F.col('b.city')))
      .select('a.id', 'b.title'),
  'a join on NaN, zeros and mixed types': ({ spark, F }) =>
    numbers(spark)
      .alias('a')
      .join(numbers(spark).alias('b'), F.expr('a.d = b.f or a.i = b.l'))
      .select('a.id', 'b.id'),
  'a cross join': ({ spark }) => teams(spark).select('title').crossJoin(spark.range(2)),
  'a self-join by alias': ({ spark, F }) => {
    const df = people(spark);
    return df
      .alias('a')
      .join(df.alias('b'), [F.col('a.age').eq(F.col('b.age')), F.col('a.id').lt(F.col('b.id'))])
      .select('a.name', 'b.name');
  },
  'a join with its own aggregate': ({ spark, F }) => {
    const df = people(spark);
    return df
      .join(df.groupBy('city').agg(F.max('pay').alias('top')), 'city')
      .filter('pay = top')
      .select('id', 'top');
  },
  'a self-join on one column object': ({ spark }) => {
    const df = teams(spark);
    return df.join(df, df.col('team').eq(df.col('team')));
  },
  "each side's key after a join on names": ({ spark }) =>
    few(spark)
      .alias('a')
      .join(teams(spark).alias('b'), 'team', 'full')
      .select('team', 'a.team', 'b.team'),
  'dropping one side of a repeated column': ({ spark }) => {
    const [a, b] = [few(spark), teams(spark)];
    return a
      .join(b, a.col('team').eq(b.col('team')), 'left')
      .drop(b.col('team'))
      .filter(b.col('city').isNull());
  },
  'union widens types': ({ spark }) =>
    numbers(spark)
      .select('i', 'm', 'id')
      .union(people(spark).select('pay', 'age', 'name')),
  unionByName: ({ spark }) => [
    few(spark).unionByName(people(spark).select('team', 'ID', 'city')),
    few(spark).unionByName(teams(spark), { allowMissingColumns: true }),
  ],
  ...Object.fromEntries(
    ['intersect', 'intersectAll', 'subtract', 'exceptAll'].map((name) => [
      name,
      ({ spark }) =>
        people(spark).select('team', 'city')[name](teams(spark).select('team', 'city')),
    ]),
  ),
  replace: ({ spark }) => [
    people(spark).replace('Bandung', 'BDG').replace([31, 45], [1, 2], 'age'),
    people(spark)
      .replace({ Ayu: null, ayu: 'x' })
      .na.drop({ subset: ['name'] })
      .select('name'),
  ],
  pivot: async ({ spark, F }) => [
    await people(spark).groupBy('active').pivot('city').count(),
    people(spark)
      .groupBy('city')
      .pivot('team', [20, 10, 99])
      .agg(F.sum('pay').alias('total'), F.count('age')),
  ],
  crosstab: ({ spark }) => people(spark).crosstab('active', 'team'),
  'percentiles and collections': ({ spark, F }) =>
    people(spark)
      .groupBy('team')
      .agg(
        F.median('age'),
        F.percentile('pay', 0.3),
        F.percentile_approx('age', [0.1, 0.5]).alias('some'),
        F.collect_list('city'),
        F.sort_array(F.collect_set('age')).alias('ages'),
        F.max_by('name', 'id'),
        F.min_by('name', 'age'),
        F.bool_and('active'),
        F.bool_or('active'),
      ),
  mode: ({ spark, F }) =>
    people(spark).agg(F.mode('city').alias('commonest'), F.approx_count_distinct('city')),
  'ranking functions with ties': windowed((F, Window) =>
    [F.rank(), F.dense_rank(), F.percent_rank(), F.cume_dist()].flatMap((f) => [
      f.over(Window.orderBy('age')),
      f.over(Window.partitionBy('city').orderBy(F.desc('pay'))),
    ]),
  ),
  'row_number and ntile': windowed((F, Window) =>
    [F.row_number(), F.ntile(3), F.ntile(20)].flatMap((f) => [
      f.over(Window.orderBy('name')),
      f.over(Window.partitionBy('active').orderBy('id')),
    ]),
  ),
  'lag and lead': windowed((F, Window) =>
    [F.lag('age'), F.lead('name', 2), F.lag('pay', 1, -1), F.lag('id', -1), F.lead('id', 0)].map(
      (f) => f.over(Window.partitionBy('team').orderBy('id')),
    ),
  ),
  'aggregates of a whole window': windowed((F, Window) =>
    AGGREGATES(F).map((f) => f.over(Window.partitionBy('city'))),
  ),
  'running aggregates with ties': windowed((F, Window) =>
    AGGREGATES(F).map((f) => f.over(Window.orderBy('age'))),
  ),
  'row frames': windowed((F, Window) =>
    [
      [-1, 1],
      [-3, -2],
      [0, Window.unboundedFollowing],
      [Window.unboundedPreceding, -1],
    ].flatMap((frame) =>
      [...AGGREGATES(F), F.first('age'), F.last('age', true), F.collect_list('id')].map((f) =>
        f.over(Window.orderBy('id').rowsBetween(...frame)),
      ),
    ),
  ),
  'range frames': windowed((F, Window) =>
    [
      [-3, 0],
      [-14, 14],
      [1, Window.unboundedFollowing],
      [Window.unboundedPreceding, -1],
    ].flatMap((frame) =>
      [F.col('age').asc(), F.col('age').desc(), F.col('pay').asc_nulls_last()].map((order) =>
        F.sum('id').over(Window.orderBy(order).rangeBetween(...frame)),
      ),
    ),
  ),
  'a window over no rows': ({ spark, F, Window }) =>
    nobody(spark).select(
      F.rank().over(Window.orderBy('pay')).alias('r'),
      F.max('pay').over(Window.orderBy('id')).alias('m'),
    ),
  'a long moving window': {
    settings: SMALL_SPLITS,
    run: async ({ F, Window, sample }) => {
      const window = Window.partitionBy('Gender').orderBy('Customer_ID').rangeBetween(-300, 20);
      return (await sample(CUSTOMERS))
        .select(
          F.avg('Time_Spent_on_Site').over(window).alias('a'),
          F.stddev('Age').over(window).alias('s'),
        )
        .agg(F.sum('a'), F.sum('s'));
    },
  },
  'repartition by hash': ({ spark, F }) =>
    people(spark).repartition(3, 'city', 'age').select('id', F.spark_partition_id()),
  'the number of partitions': async ({ spark }) => [
    await spark.range(0, 20, 1, 5).coalesce(2).getNumPartitions(),
    await spark.range(0, 20, 1, 2).coalesce(9).getNumPartitions(),
    await spark.range(20).repartition(4).getNumPartitions(),
    spark.range(7).repartition(3),
  ],
  'sample, with and without replacement': ({ spark }) => [
    spark.range(0, 40, 1, 3).sample({ fraction: 0.3, seed: 11 }),
    spark.range(0, 20, 1, 2).sample(true, 0.9, 5),
  ],
  sampleBy: async ({ F, sample }) =>
    (await sample(CUSTOMERS))
      .sampleBy('Location', { Urban: 0.2, Rural: 0.7 }, 3)
      .groupBy('Location')
      .agg(F.sum('Customer_ID')),
  summary: ({ spark }) => [
    people(spark).select('age', 'team', 'name').summary(),
    nobody(spark).summary('count', '90%'),
  ],
  'approxQuantile, corr and cov': {
    settings: SMALL_SPLITS,
    run: async ({ sample }) => {
      const df = await sample(INVOICES);
      return [
        await df.approxQuantile('Quantity', [1e-9, 0.25, 0.5, 0.99, 0.999999], 0),
        await df.approxQuantile(['UnitPrice', 'CustomerID'], [0.1, 0.5, 0.9], 0.05),
        await df.corr('Quantity', 'CustomerID'),
        await df.stat.cov('Quantity', 'UnitPrice'),
      ];
    },
  },
  'recency, frequency and value': {
    settings: SMALL_SPLITS,
    run: async ({ F, sample }) =>
      (await sample(INVOICES))
        .dropna()
        .groupBy('CustomerID')
        .agg(
          F.min(F.datediff(F.lit('2024-12-08'), 'InvoiceDate')).alias('r'),
          F.countDistinct('InvoiceNo').alias('f'),
          F.round(F.sum(F.round(F.col('Quantity').times(F.col('UnitPrice')), 2)), 2).alias('m'),
        )
        .agg(F.sum(F.hash('CustomerID', 'r', 'f', 'm'))),
  },
};

export const failing = {
  'an ambiguous column after a join': ({ spark, F }) =>
    few(spark).join(teams(spark), F.lit(true)).select('city'),
  'a union of unlike widths': ({ spark }) => few(spark).union(people(spark)),
  'unionByName with a missing column': ({ spark }) => few(spark).unionByName(teams(spark)),
  'rank without an order': ({ spark, F, Window }) =>
    few(spark).select(F.rank().over(Window.partitionBy('city'))),
  'a window in a filter': ({ spark, F, Window }) =>
    few(spark).filter(F.rank().over(Window.orderBy('id')).eq(1)),
};
