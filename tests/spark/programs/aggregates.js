const scores = (spark) =>
  spark.createDataFrame(
    [
      [1, 'a', 4, 2.5, 'tea'],
      [2, 'a', null, 1.0, null],
      [3, 'a', 13, null, 'rice'],
      [4, 'a', 7, 9.25, 'tea'],
      [5, 'a', 4, -3.0, 'salt'],
      [6, 'b', 6, 4.0, null],
      [7, 'b', 6, 8.0, 'oil'],
      [8, 'b', null, 5.5, 'egg'],
      [9, 'c', null, null, null],
    ],
    'id int, shop string, n int, price double, item string',
  );

const byShop =
  (make) =>
  ({ spark, F }) =>
    scores(spark)
      .groupBy('shop')
      .agg(...make(F))
      .orderBy('shop');

const inSql =
  (query) =>
  ({ spark }) => {
    scores(spark).createOrReplaceTempView('scores');
    return spark.sql(query);
  };

const grouped = (items) => inSql(`SELECT shop, ${items} FROM scores GROUP BY shop ORDER BY shop`);

export const ordered = {
  'skewness and kurtosis': byShop((F) => [
    F.skewness('price'),
    F.kurtosis('price'),
    F.skewness('n'),
  ]),
  'shape over several partitions': ({ spark, F }) =>
    spark.range(0, 500, 1, 4).select(F.skewness(F.sqrt('id')), F.kurtosis(F.sqrt('id'))),
  'the least-squares line': byShop((F) => [
    F.regr_count('price', 'n'),
    F.regr_avgx('price', 'n'),
    F.regr_avgy('price', 'n'),
    F.regr_sxx('price', 'n'),
    F.regr_syy('price', 'n'),
    F.regr_sxy('price', 'n'),
    F.regr_slope('price', 'n'),
    F.regr_intercept('price', 'n'),
    F.regr_r2('price', 'n'),
  ]),
  'bits and products': byShop((F) => [
    F.bit_and('n'),
    F.bit_or('n'),
    F.bit_xor(F.col('n').cast('long')).alias('long'),
    F.product('price'),
  ]),
  'sums that may overflow': inSql(`
    SELECT k, try_sum(whole), try_avg(whole), try_sum(money), try_avg(money)
    FROM VALUES (1, 9223372036854775807L, 99999999999999999999999999999999999999BD), (1, 1L, 1BD),
      (2, 5L, 3BD), (2, 6L, 4BD) AS t(k, whole, money)
    GROUP BY k ORDER BY k`),
  listagg: byShop((F) => [F.listagg('item'), F.listagg('n', '+'), F.any_value('item')]),
  'several extremes': byShop((F) => [F.max_by('item', 'price', 2), F.min_by('id', 'price', 3)]),
  'a percentile with frequencies, and a mode without chance': byShop((F) => [
    F.percentile('price', 0.4, F.col('id')),
    F.mode('price', true),
  ]),
  'percentiles from either end, with FILTER': grouped(`
    percentile_cont(0.3) WITHIN GROUP (ORDER BY price),
    percentile_cont(0.3) WITHIN GROUP (ORDER BY price DESC),
    percentile_cont(0.3) WITHIN GROUP (ORDER BY n) FILTER (WHERE id > 1) AS later`),
  'first and last, with FILTER': grouped(`
    first(item) FILTER (WHERE id > 1) AS second,
    first(item) FILTER (WHERE id > 1) IGNORE NULLS AS named,
    last(n) FILTER (WHERE id < 3) AS early`),
  nth_value: ({ spark, F, Window }) => {
    const window = Window.partitionBy('shop').orderBy('id');
    return scores(spark)
      .select(
        'id',
        F.nth_value('item', 2).over(window).alias('second'),
        F.nth_value('item', 2, true).over(window.rowsBetween(-1, 2)).alias('nearby'),
      )
      .orderBy('id');
  },
  'WITHIN GROUP, which only SQL has': grouped(`
    listagg(item, ', ') WITHIN GROUP (ORDER BY n DESC NULLS FIRST, id),
    listagg(DISTINCT item) WITHIN GROUP (ORDER BY item),
    percentile_disc(0.5) WITHIN GROUP (ORDER BY price),
    percentile_disc(0.5) WITHIN GROUP (ORDER BY price DESC),
    mode() WITHIN GROUP (ORDER BY price) AS least,
    mode() WITHIN GROUP (ORDER BY price DESC) AS greatest`),
  'IGNORE NULLS, which only SQL has': inSql(`
    SELECT id, lag(n) IGNORE NULLS OVER (w) AS before, lead(item, 2, '-') IGNORE NULLS OVER w AS after,
      lag(n, 0) IGNORE NULLS OVER w AS own, lag(n) RESPECT NULLS OVER w AS plain
    FROM scores WINDOW w AS (PARTITION BY shop ORDER BY id) ORDER BY id`),
};

export const failing = {
  'a percentile with no order': grouped('percentile_cont(0.5)'),
  'WITHIN GROUP on a sum': grouped('sum(n) WITHIN GROUP (ORDER BY id)'),
  'bits of a double': grouped('bit_or(price)'),
};
