// The same DataFrame work in both languages. Each gives a few rows, so that the answers can be compared.
export const FRAME_WORK = {
  'Filter and count': {
    python: `[[events.where((F.col("price") > 250) & (F.col("quantity") > 3)).count()]]`,
    typescript: `[[await events.where(F.col('price').gt(250).and(F.col('quantity').gt(3))).count()]]`,
  },
  'Group by many keys': {
    python: `events.groupBy("user").agg(F.sum("quantity").alias("n")).orderBy(F.desc("n"), "user").take(10)`,
    typescript: `await events.groupBy('user').agg(F.sum('quantity').alias('n')).orderBy(F.desc('n'), 'user').take(10)`,
  },
  Join: {
    python: `events.join(people, "user").groupBy("age").count().orderBy("age").collect()`,
    typescript: `await events.join(people, 'user').groupBy('age').count().orderBy('age').collect()`,
  },
  Window: {
    python: `events.select(F.rank().over(Window.partitionBy("product").orderBy("price")).alias("r")).agg(F.sum("r")).collect()`,
    typescript: `await events.select(F.rank().over(Window.partitionBy('product').orderBy('price')).alias('r')).agg(F.sum('r')).collect()`,
  },
  'Dates and text': {
    python: `events.groupBy(F.month("at").alias("m")).agg(F.countDistinct(F.lower("product"))).orderBy("m").collect()`,
    typescript: `await events.groupBy(F.month('at').alias('m')).agg(F.countDistinct(F.lower('product'))).orderBy('m').collect()`,
  },
};
