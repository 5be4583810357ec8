import {
  CUSTOMERS,
  INVOICES,
  lists,
  moments,
  nobody,
  numbers,
  people,
  SMALL_SPLITS,
} from '../tables.js';

const splitIds = async ({ F, sample }) => {
  const [a, b, c] = (await sample(CUSTOMERS))
    .select('Gender', 'Age', 'Customer_ID')
    .randomSplit([1.5, 0.5, 0.5], 42);
  return [a, b, c].map((part) =>
    part.agg(F.count('*'), F.sum('Customer_ID'), F.first('Customer_ID')),
  );
};

export const ordered = {
  'select, withColumn, rename and drop': ({ spark, F }) =>
    people(spark)
      .withColumn('AGE', F.col('age').plus(1))
      .withColumn('one', F.lit(1))
      .withColumnRenamed('city', 'town')
      .drop('pay', 'absent')
      .select('*', 'NAME'),
  'filter drops null conditions': ({ spark, F }) =>
    people(spark).filter(F.col('age').gt(30).or(F.col('active'))),
  'filter and orderBy reach a dropped column': ({ spark, F }) =>
    people(spark).select('name').filter(F.col('age').gt(20)).orderBy(F.desc('id')),
  dropna: ({ spark }) => [
    people(spark).dropna(),
    people(spark).dropna({ thresh: 6 }).select('id'),
    people(spark)
      .dropna({ how: 'all', subset: ['city', 'pay', 'active'] })
      .select('id'),
    numbers(spark)
      .dropna({ subset: ['d'] })
      .select('id'),
  ],
  fillna: ({ spark }) => [
    numbers(spark).fillna(2.5),
    people(spark).fillna('?'),
    people(spark).fillna(false),
    people(spark).fillna({ age: 0, city: 'none' }),
  ],
  'orderBy puts text in byte order': ({ spark }) => people(spark).orderBy('name').select('name'),
  'orderBy with nulls, NaN and ties': ({ spark, F }) => [
    numbers(spark).orderBy('d', 'id').select('id'),
    numbers(spark).orderBy(F.desc('f'), F.desc('id')).select('id'),
    numbers(spark).orderBy(F.col('l').asc_nulls_last(), 'id').select('id'),
    numbers(spark).orderBy(F.col('m').desc_nulls_first(), 'id').select('id'),
    people(spark)
      .orderBy(['city', 'id'], { ascending: [false, true] })
      .select('id'),
    lists(spark).orderBy('ns').select('id'),
  ],
  'limit and offset': ({ spark }) => [
    people(spark).limit(3).select('id'),
    people(spark).orderBy('id').offset(6).select('id'),
    people(spark).limit(0),
  ],
  describe: ({ spark }) => [
    people(spark).describe('name', 'age', 'team'),
    nobody(spark).describe(),
  ],
  show: async ({ spark }) => [
    await people(spark).show(),
    await numbers(spark).show(3, false),
    await lists(spark).show({ truncate: 5 }),
    await moments(spark).show({ n: 1, vertical: true }),
    await nobody(spark).show(),
  ],
  printSchema: ({ spark, F }) => [
    lists(spark).printSchema(),
    numbers(spark)
      .groupBy('m')
      .agg(F.count('*'), F.avg('i'))
      .withColumn('one', F.lit(1))
      .printSchema(),
  ],
  range: ({ spark }) => [
    spark.range(3),
    spark.range(10, 0, -4),
    spark.range(0),
    spark.range(0, 10, 1, 4).sample(0.5, 3),
  ],
  'the customer sample is read as Spark reads it': async ({ F, sample }) => {
    const df = await sample(CUSTOMERS);
    return [df.limit(2), df.agg(F.count('*'), F.sum(F.hash('*')).alias('all'))];
  },
  'the invoice sample is read as Spark reads it, in many splits': {
    settings: SMALL_SPLITS,
    run: async ({ F, sample }) => {
      const df = await sample(INVOICES);
      return [await df.getNumPartitions(), df.agg(F.count('*'), F.sum(F.hash('*')).alias('all'))];
    },
  },
  randomSplit: splitIds,
  'randomSplit over several partitions': { settings: SMALL_SPLITS, run: splitIds },
  'randomSplit after dropDuplicates': async ({ sample }) =>
    (await sample(CUSTOMERS))
      .dropDuplicates()
      .randomSplit([0.99, 0.01], 7)[1]
      .select('Customer_ID'),
  'randomSplit sorts by vectors too': async ({ ml, sample }) => {
    const assembler = new ml.VectorAssembler({
      inputCols: [
        'Gender_Encoded',
        'Retention_Status_Encoded',
        'Num_Interactions',
        'Products_Viewed',
      ],
      outputCol: 'v',
    });
    return assembler
      .transform(await sample(CUSTOMERS))
      .select('v', 'Customer_ID')
      .randomSplit([0.995, 0.005], 1)[1];
  },
};

export const unordered = {
  'groupBy with null keys': ({ spark, F }) =>
    people(spark)
      .groupBy('city')
      .agg(
        F.count('*'),
        F.count('age'),
        F.sum('age'),
        F.avg('pay'),
        F.min('name'),
        F.max('joined'),
        F.stddev('age'),
        F.first('age'),
        F.last('active', true),
      ),
  'groupBy an expression and several keys': ({ spark, F }) =>
    people(spark)
      .groupBy(F.col('age').mod(2), 'active')
      .agg(F.max('pay').minus(F.min('pay')).alias('spread'), F.countDistinct('city', 'team')),
  'NaNs and zeros each form one group': ({ spark, F }) =>
    numbers(spark).groupBy(F.col('d').plus(0).alias('key')).count(),
  'aggregates of each numeric type': ({ spark, F }) =>
    numbers(spark).agg(
      ...['i', 'l', 'd', 'f', 'm'].flatMap((name) => [
        F.sum(name),
        F.avg(name),
        F.min(name),
        F.max(name),
        F.countDistinct(name),
      ]),
    ),
  'aggregates of no rows': ({ spark, F }) => [
    nobody(spark).agg(
      F.count('*'),
      F.sum('pay'),
      F.avg('pay'),
      F.min('name'),
      F.stddev('pay'),
      F.first('id'),
      F.countDistinct('id'),
    ),
    nobody(spark).groupBy('team').count(),
  ],
  'shorthand aggregates': ({ spark }) => [
    people(spark).groupBy('team').sum('age', 'pay'),
    people(spark).select('team', 'age', 'name').groupBy('team').max(),
    people(spark).groupBy('team').agg({ pay: 'mean' }),
  ],
  'moments over several partitions': {
    settings: SMALL_SPLITS,
    run: async ({ F, sample }) => {
      const [x, y] = ['Time_Spent_on_Site', 'Products_Viewed'];
      return (await sample(CUSTOMERS))
        .groupBy('Location')
        .agg(
          F.stddev(x),
          F.stddev_pop(x),
          F.variance(y),
          F.var_pop(y),
          F.corr(x, y),
          F.covar_samp(x, y),
          F.covar_pop(x, y),
          F.sum_distinct(y),
          F.count_if(F.col(y).gt(30)),
        );
    },
  },
  dropDuplicates: ({ spark }) => [
    people(spark).dropDuplicates(['city']).select('id'),
    numbers(spark).select('i', 'l', 'm').distinct(),
    lists(spark).select('p').distinct(),
    nobody(spark).distinct(),
  ],
};

export const failing = {
  'an unknown column': ({ spark }) => people(spark).select('nmae'),
  'a column that is neither grouped nor aggregated': ({ spark, F }) =>
    people(spark).select('name', F.sum('pay')),
  'an aggregate of an aggregate': ({ spark, F }) => people(spark).agg(F.sum(F.max('pay'))),
};
