// DataFrame methods that look at a table, or give it another shape.
const table = ({ spark }) =>
  spark.createDataFrame(
    [
      [1, 'b', 2.5],
      [2, null, 1.5],
      [2, 'a', null],
    ],
    'k int not null, s string, x double',
  );

export const ordered = {
  dtypes: (api) => table(api).dtypes,
  colRegex(api) {
    const rows = table(api);
    return rows.select(rows.colRegex('`(K|x)`'));
  },
  zipWithIndex: (api) => table(api).zipWithIndex(),
  transpose: (api) => table(api).transpose('s'),
};

export default {
  'other spellings': (api) => table(api).drop_duplicates(['k']).groupby('k').count(),
  freqItems: (api) => table(api).freqItems(['k'], 0.6),
  repartitionByRange: ({ spark, F }) =>
    spark
      .range(90)
      .repartitionByRange(3, F.desc('id'))
      .groupBy(F.spark_partition_id().alias('part'))
      .agg(F.min('id')),
  'which columns may be null': (api) => [
    table(api).printSchema(),
    table(api).select('x', api.F.col('x').cast('int').alias('n')).fillna(0).printSchema(),
    table(api).replace(1, 2).printSchema(),
  ],
};
