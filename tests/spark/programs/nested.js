// Maps are compared as text, which shows the order of their keys.
import { ANSI, lists } from '../tables.js';

const MAPS = `(VALUES
  (1, map('b', 2, 'a', 1), map('c', 3.5, 'a', 0.5)),
  (2, map('z', NULL), map()),
  (3, NULL, map('k', 1.0))) AS t(id, m, n)`;

const maps = (spark) =>
  lists(spark).selectExpr(
    'id',
    `CASE id WHEN 1 THEN map('b', 2, 'a', 1) WHEN 2 THEN map('z', p.x) WHEN 4 THEN map() END AS m`,
    `if(id < 3, map('c', 3.5, 'a', 0.5), map('k', 1.0)) AS n`,
  );
const asText = (columns) => columns.map((column, i) => column.cast('string').alias(`c${i}`));
const ofMaps =
  (make) =>
  ({ spark, F }) =>
    maps(spark).select(asText(make(F)));
const ofLists =
  (make) =>
  ({ spark, F }) =>
    lists(spark).select(make(F));
const sql =
  (text) =>
  ({ spark }) =>
    spark.sql(text);

export const ordered = {
  'making maps': ({ spark, F }) =>
    lists(spark).select(
      asText([
        F.create_map(F.lit('id'), 'id', F.lit('x'), 'p.x'),
        F.map_from_arrays(
          F.array_compact(F.array_distinct('ns')),
          F.array_compact(F.array_distinct('ns')),
        ),
        F.map_from_entries(F.array(F.struct('id', 'ws'))),
        F.str_to_map(F.concat_ws(';', F.lit('k=1=2'), 'ws'), F.lit(';'), F.lit('=')),
      ]),
    ),
  'reading maps': ({ spark, F }) =>
    maps(spark).select(
      F.col('m').getItem('a'),
      F.col('m.b'),
      F.element_at('n', 'k'),
      F.size('m'),
      F.map_keys('m'),
      F.map_values('m'),
      F.map_entries('m'),
      F.map_contains_key('m', 'z'),
    ),
  'lambdas over maps': ofMaps((F) => [
    F.transform_keys('m', (key, value) =>
      F.concat(key, F.col('id').cast('string'), value.isNull().cast('string')),
    ),
    F.transform_values('m', (key, value) => value.times(F.length(key).plus(1))),
    F.map_filter('m', (_key, value) => value.gt(1)),
    F.map_zip_with('m', 'n', (_key, a, b) => F.coalesce(a, b)),
    F.map_concat('m', F.create_map(F.lit('id'), 'id')),
  ]),
  'maps with the same entries are one group': sql(`
    SELECT string(m) AS m, count(*) AS n
    FROM VALUES (map(2, 0, 1, 5)), (map(1, 5, 2, 0)), (map(1, 5)) AS t(m) GROUP BY t.m ORDER BY n`),
  'changing arrays': ofLists((F) => [
    F.array_append('ns', F.col('p.x')),
    F.array_prepend('ws', 'first'),
    F.array_insert('ns', 4, 9),
    F.array_insert('ns', -4, 9),
    F.array_compact('ws'),
    F.array_repeat('p.y', F.col('id').minus(2)),
  ]),
  'reading arrays': ofLists((F) => [
    F.array_size('ns'),
    F.get('ns', 1),
    F.try_element_at('ns', F.lit(-3)),
    F.arrays_overlap('ns', F.array(F.lit(3))),
    F.arrays_zip('ns', F.reverse('ws').alias('back')).alias('zipped'),
  ]),
  'a comparator keeps ties in their order': sql(`
    SELECT array_sort(sequence(1, id), (a, b) -> int(b % 3 - a % 3)) AS sorted FROM range(1, 12)`),
  'a seeded shuffle': sql('SELECT shuffle(sequence(1, 20), 5) AS shuffled'),
  'a value in place of a lambda': sql(`
    SELECT transform(array(1, 2), 'x') AS a,
      aggregate(array(4, 5), (0 AS n, 0 AS total), (s, x) -> (s.n + 1, s.total + x)) AS b`),
  'withField and dropFields': ofLists((F) => {
    const outer = F.struct('id', 'p');
    return [
      F.col('p').withField('X', F.col('ws')).withField('z', F.lit(0)).alias('a'),
      outer.withField('p.z', F.col('id')).alias('b'),
      outer.dropFields('id', 'p.x', 'absent').alias('c'),
    ];
  }),
  'generators of maps': ({ spark, F }) => [
    maps(spark).select('id', F.explode('m')),
    maps(spark).select('id', F.posexplode_outer('m').alias('at', 'k', 'v')),
  ],
  'a lateral view of a map': sql(`SELECT id, e.* FROM ${MAPS} LATERAL VIEW OUTER explode(m) e`),
  'inline and stack': ({ spark, F }) => [
    lists(spark).select('id', F.inline_outer(F.arrays_zip('ns', 'ws'))),
    lists(spark).select(F.inline(F.array('p'))),
    lists(spark).selectExpr(`stack(2, 'id', id, 'x') AS (name, value)`),
  ],
  'which parts may be null': ({ spark, F }) =>
    lists(spark)
      .select(
        F.array(F.lit(1)).alias('ones'),
        F.create_map(F.lit('a'), F.struct('id', F.lit(0).alias('zero'))).alias('m'),
        F.split('p.y', 'n').alias('words'),
        F.transform('ns', (x) => x.isNull()).alias('tests'),
        F.explode(F.split(F.lit('a b'), ' ')).alias('word'),
      )
      .printSchema(),
  'a union may be null wherever one side may': ({ spark }) =>
    lists(spark)
      .selectExpr('array(1) a', 'array(2) b')
      .union(lists(spark).selectExpr('ns', 'array(3)'))
      .printSchema(),
};

export const failing = {
  'a key twice': sql(`SELECT map('a', 1, 'a', 2)`),
  'a key that two maps have': sql(`SELECT map_concat(m, m) FROM ${MAPS}`),
  'a null key': sql(`SELECT transform_keys(m, (k, v) -> v) FROM ${MAPS}`),
  'a map as a key': sql('SELECT map(map(1, 2), 3)'),
  'comparing maps': sql(`SELECT m = m FROM ${MAPS}`),
  'sorting by maps': sql(`SELECT id FROM ${MAPS} ORDER BY m`),
  'distinct maps': sql(`SELECT DISTINCT m FROM ${MAPS}`),
  'one alias for two columns': sql(`SELECT explode(m) AS k FROM ${MAPS}`),
  'dropping every field': ofLists((F) => [F.col('p').dropFields('x', 'y')]),
  'a comparator that gives null': sql('SELECT array_sort(array(1, NULL), (a, b) -> a - b)'),
  'a position outside the array in ANSI mode': {
    run: ofLists((F) => [F.element_at('ns', 9)]),
    settings: ANSI,
  },
};
