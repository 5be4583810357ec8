import { ANSI, numbers } from '../tables.js';

const small = (spark) =>
  spark.createDataFrame(
    [
      [1, 7, 300],
      [2, -7, -300],
      [3, null, null],
      [4, 0, 0],
      [5, 127, 32767],
      [6, -128, -32768],
      [7, 7, 300],
      [8, 100, 25],
    ],
    'id int, b tinyint, s smallint',
  );

/** Each query is its own name, after `prefix`. */
function queries(text, prefix = '', settings = {}) {
  const programOf = (query) => ({
    settings,
    run({ spark }) {
      small(spark).createOrReplaceTempView('small');
      numbers(spark).createOrReplaceTempView('numbers');
      return spark.sql(query);
    },
  });
  const lines = text.trim().split(/\n\s*/);
  return Object.fromEntries(lines.map((query) => [prefix + query, programOf(query)]));
}

export const ordered = {
  ...queries(`
    SELECT b, s FROM small ORDER BY b, id
    SELECT s, b FROM small ORDER BY s DESC, id
    DESCRIBE small
  `),
  'printSchema of small integers': ({ spark }) =>
    small(spark).selectExpr('b', 's', 'array(b) bs').printSchema(),
};

export const unordered = {
  ...queries(`
    SELECT 1Y, -128y, 127Y, 1S, -32768s, 32767S, tinyint(5) a, smallint('6') b, CAST(1 AS BYTE), CAST(1 AS SHORT)
    SELECT CAST(i AS TINYINT) a, CAST(l AS TINYINT) b, CAST(d AS TINYINT) c, CAST(f AS TINYINT) e, CAST(m AS TINYINT) g FROM numbers
    SELECT CAST(i AS SMALLINT) a, CAST(l AS SMALLINT) b, CAST(d AS SMALLINT) c, CAST(f AS SMALLINT) e, CAST(m * 100 AS SMALLINT) g FROM numbers
    SELECT TRY_CAST(i AS TINYINT) a, TRY_CAST(l AS SMALLINT) b, TRY_CAST(d AS TINYINT) c, TRY_CAST(m AS TINYINT) e FROM numbers
    SELECT x, CAST(x AS TINYINT) a, CAST(x AS SMALLINT) b FROM VALUES ('127'), ('128'), (' -128 '), ('1.9'), ('32768'), ('x') AS t(x)
    SELECT CAST(CAST(s AS TIMESTAMP) AS TINYINT) a, CAST(CAST(s AS TIMESTAMP) AS SMALLINT) c, CAST(b > 0 AS TINYINT) d FROM small
    SELECT CAST(s AS TINYINT) a, CAST(b AS SMALLINT) c, int(s) d, bigint(b) e, float(s) f, string(b) g, boolean(b) h, CAST(s AS DECIMAL(4, 1)) i FROM small
    SELECT b + b a, b - 1Y c, b * b d, b / b e, b % 3Y f, b DIV 2Y g, -b h, abs(b) i, pmod(b, 5Y) j FROM small
    SELECT s + s a, s - 1S c, s * s d, s / b e, s % 7S f, s DIV b g, -s h, abs(s) i, pmod(s, 7S) j FROM small
    SELECT pmod(b, 100Y) a, pmod(s, 30000S) c, pmod(b, -3Y) d, pmod(b, -125Y) e FROM small
    SELECT b + s a, b + 1 c, s + 1L d, b + 1.5F e, s + 1.5D f, b + 1.5 g, s * 1.5 h, b + '1' i, b + NULL j, 1Y + 1.5 k, 1S + 1.5 l FROM small
    SELECT coalesce(b, s) a, greatest(b, id) c, if(id > 4, b, 0.5) d, array(b, s) e, b = s f, b < 200 g, s IN (300, 70000) h, b = '7' i FROM small
    SELECT b FROM small UNION SELECT s FROM small
    SELECT sum(b), sum(s), avg(b), min(b), max(s), count(DISTINCT b), stddev(s), sort_array(collect_set(b)) a FROM small
    SELECT b, count(*), sum(s), first(s) FROM small GROUP BY b
    SELECT id, sum(b) OVER (ORDER BY id) a, lag(s) OVER (ORDER BY id) c, count(*) OVER (ORDER BY b RANGE BETWEEN 7 PRECEDING AND CURRENT ROW) d FROM small WHERE b BETWEEN -100 AND 100
    SELECT small.id, numbers.id other FROM small JOIN numbers ON b = i
    SELECT hash(b), hash(s), hash(b, s), hash(array(b)) FROM small
    SELECT round(b, -1) a, bround(s, -2) c, floor(b) d, ceil(s, -1) e, sqrt(s) f, signum(b) g FROM small
    SELECT DATE '2020-01-01' + b a, DATE '2020-01-01' - s c, b + DATE '2020-01-01' d, date_add(DATE '2020-01-01', s) e FROM small
    SELECT sequence(1Y, 3Y) a, sequence(1Y, 5S, 2Y) b, sequence(1Y, 5Y, 2Y) c, array(4, 5)[1Y] d, substring('abc', 2Y, 1S) e, format_string('%d %x %c', -1Y, -1S, 65Y) f
  `),
  ...queries(
    `
    SELECT b + b a, s * 2S c, -b d, abs(s) e, CAST(s / 10 AS TINYINT) f FROM small WHERE id < 5
    SELECT sum(b), sum(s) FROM small
  `,
    'ANSI: ',
    ANSI,
  ),
};

export const failing = {
  ...queries(`
    SELECT 128Y
    SELECT -32769S
    SELECT 1.5Y
  `),
  ...queries(
    `
    SELECT b + 1Y FROM small
    SELECT s * 2S FROM small
    SELECT -b FROM small
    SELECT abs(s) FROM small
    SELECT CAST(s AS TINYINT) FROM small
    SELECT CAST(128.0D AS TINYINT)
    SELECT CAST('32768' AS SMALLINT)
  `,
    'ANSI: ',
    ANSI,
  ),
  'a row too large for a tinyint': ({ spark }) => spark.createDataFrame([[128]], 'b tinyint'),
};
