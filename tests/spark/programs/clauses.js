// The clauses of a query beyond the plain SELECT, and the DataFrame methods that match them.

const VIEWS = {
  sales: `SELECT * FROM VALUES ('Oslo', 'tea', 2023, 10), ('Oslo', 'tea', 2024, 30), ('Oslo', 'jam', 2024, NULL), ('Lima', 'jam', 2023, 5), (NULL, 'tea', 2024, 7) AS t(city, item, year, amount)`,
  marks: `SELECT * FROM VALUES ('Ann', 7, 8.5D, NULL), ('Bo', NULL, 6D, 4), ('Cy', NULL, NULL, NULL) AS t(pupil, art, maths, music)`,
  staff: `SELECT * FROM VALUES (1, NULL, 'Ada'), (2, 1, 'Ben'), (3, 1, 'Cleo'), (4, 3, 'Dev'), (5, 9, 'Eve') AS t(id, boss, name)`,
  homes: `SELECT 1 AS id, named_struct('city', 'Oslo', 'place', named_struct('x', 1, 'y', 2)) AS address, array(3, 4) AS rooms`,
};

/** Each query is its own name. */
function queries(text) {
  const programs = {};
  for (const query of text.trim().split(/\n\s*/)) {
    programs[query] = async ({ spark }) => {
      for (const [name, rows] of Object.entries(VIEWS))
        if (query.includes(name)) (await spark.sql(rows)).createOrReplaceTempView(name);
      return spark.sql(query);
    };
  }
  return programs;
}

export const groupingSets = queries(`
  SELECT city, item, sum(amount), grouping(city), grouping_id() FROM sales GROUP BY ROLLUP (city, item)
  SELECT city, year, count(DISTINCT item) n, max(year) last, grouping__id FROM sales GROUP BY city, year WITH CUBE
  SELECT item, year, count(*) n FROM sales GROUP BY GROUPING SETS ((item, year), item, (), item)
  SELECT city, item, year, sum(amount) total FROM sales GROUP BY city, GROUPING SETS (ROLLUP (item), CUBE ((item, year)))
  SELECT city FROM sales GROUP BY city GROUPING SETS (item)
  SELECT item, year, grouping_id(year, item) id FROM sales GROUP BY year, item GROUPING SETS (item, year)
  SELECT year + 1 AS next, (1 + year) IS NULL AS total, coalesce(year + 1, 0) AS shown FROM sales GROUP BY ROLLUP (next)
  SELECT item, sum(amount) total FROM sales GROUP BY CUBE (1) HAVING grouping(item) = 1 OR total > 20
  SELECT item, rank() OVER (PARTITION BY grouping(item) ORDER BY sum(amount)) place FROM sales GROUP BY ROLLUP (item)
  SELECT count(*) n FROM sales WHERE year = 0 GROUP BY ROLLUP (city)
  SELECT count(*) n, grouping_id() id FROM sales WHERE year = 0 GROUP BY GROUPING SETS (())
  SELECT * FROM (SELECT year, count(*) n FROM sales GROUP BY ROLLUP (year)) WHERE year IS NULL
`);

export const pivots = queries(`
  SELECT * FROM (SELECT city, year, amount FROM sales) PIVOT (sum(amount) FOR year IN (2023, 2024 AS now, 2025))
  SELECT * FROM (SELECT city, item, amount FROM sales) PIVOT (count(*) n, max(amount) + 1 FOR item IN ('tea', 'jam'))
  SELECT * FROM (SELECT city, item, year FROM sales) PIVOT (count(*) n, min(item) least FOR year IN (2023, 2024))
  SELECT p.city, p.old FROM sales PIVOT (sum(amount) FOR (item, year) IN (('tea', 2023) old, ('jam', 2024))) p
  SELECT * FROM marks UNPIVOT (mark FOR subject IN (art, maths AS sums, music))
  SELECT * FROM marks UNPIVOT INCLUDE NULLS (mark FOR subject IN (art, music)) u
  SELECT * FROM marks UNPIVOT ((one, two) FOR pair IN ((art, music), (music, art) AS swapped))
`);

export const tables = queries(`
  SELECT * EXCEPT (city, sales.year) FROM sales
  SELECT * EXCEPT (address.place.x, rooms) FROM homes
  SELECT address.* EXCEPT (city), coalesce(* EXCEPT (address, rooms)) AS first FROM homes
  TABLE staff
  SELECT sum(s.id), max(coalesce(s.* EXCEPT (name))) + 1 FROM staff s
  SELECT h.address.place.x + 1, CAST(h.id + 1 AS STRING) FROM homes h
  FROM staff SELECT name WHERE boss = 1
  SELECT * FROM range(1, 2 + 3)
  SELECT * FROM posexplode(array('a', 'b')) AS t(place, letter)
  SELECT id, e.room FROM homes, LATERAL explode(rooms) e(room)
  SELECT id, room FROM homes JOIN LATERAL explode(rooms) e(room) ON room > 3
  SELECT id, room FROM homes LEFT JOIN LATERAL explode(rooms) e(room) ON room > 4
  SELECT * FROM VALUES (1 AS id, 'a' AS letter), (1 + 1, NULL)
  SELECT name FROM ((SELECT * FROM staff) s JOIN (SELECT 1 AS top) t ON boss = top)
  SELECT name FROM staff WHERE id IN ((SELECT 1) UNION (SELECT 2))
  SELECT * FROM (SELECT id FROM range(0, 40, 1, 1)) TABLESAMPLE (25 PERCENT) REPEATABLE (7)
  SELECT count(*) n FROM staff TABLESAMPLE (2 ROWS)
  SELECT /*+ BROADCAST(b), REPARTITION(2, name), MERGE(a) */ a.name FROM staff a JOIN staff b ON a.boss = b.id
  SELECT name FROM staff DISTRIBUTE BY boss SORT BY id
  SELECT name FROM staff CLUSTER BY name
  SELECT city, amount FROM sales QUALIFY row_number() OVER (PARTITION BY city ORDER BY amount DESC) = 1
  SELECT DISTINCT item, rank() OVER w AS place FROM sales WINDOW w AS v, v AS (ORDER BY year) QUALIFY place > 1
  SELECT item FROM sales GROUP BY item HAVING count(*) - 2
  SELECT (SELECT max(id) FROM staff), EXISTS (SELECT 1 WHERE boss = 1), id IN (SELECT boss FROM staff) FROM staff
  SELECT NULL IN (SELECT id FROM staff) AS found, NULL NOT IN (SELECT 1 WHERE false) AS missing
  SELECT room FROM staff LATERAL VIEW explode((SELECT rooms FROM homes)) e AS room WHERE id = 1
  SELECT name FROM (SELECT name, * FROM staff) ORDER BY name
  SELECT a.name, c.name AS own FROM staff a JOIN staff b ON a.boss = b.id JOIN staff c USING (id)
  SELECT id, (SELECT coalesce(s.* EXCEPT (id, name))) AS above FROM staff s
`);

export const recursion = queries(`
  WITH RECURSIVE up(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM up WHERE n < 5) SELECT * FROM up
  WITH RECURSIVE chain AS (SELECT id, name AS path FROM staff WHERE boss IS NULL UNION ALL SELECT s.id, path || '/' || name FROM chain c JOIN staff s ON boss = c.id) SELECT * FROM chain
  WITH RECURSIVE fib(a, b) AS (VALUES (0, 1) UNION ALL SELECT b, a + b FROM fib) SELECT a FROM fib LIMIT 8
  WITH RECURSIVE none(n) AS (SELECT 1 WHERE false UNION ALL SELECT n FROM none) SELECT * FROM none
  WITH RECURSIVE two(n) AS (SELECT 1 UNION SELECT 2), up(n) AS (TABLE two UNION ALL SELECT n * 3 FROM up WHERE n < 4) SELECT a.n FROM up a JOIN up b ON a.n = b.n * 2
`);

export const ordered = queries(`
  SELECT item, amount FROM sales ORDER BY ALL DESC NULLS FIRST
  SELECT item, sum(amount) total FROM sales GROUP BY ROLLUP (item) ORDER BY grouping(item) DESC, item
  SELECT name FROM staff ORDER BY id LIMIT 1 + 1 OFFSET 2
  SELECT id FROM staff UNION SELECT 7 ORDER BY (SELECT 3) - id LIMIT ALL
`);

export const methods = {
  rollup: async ({ spark, F }) =>
    (await spark.sql(VIEWS.sales))
      .rollup('city', F.col('year').alias('when'))
      .agg(F.sum('amount'), F.max('year'), F.grouping('city'), F.grouping_id()),
  cube: async ({ spark }) => (await spark.sql(VIEWS.sales)).cube('item', 'year').count(),
  groupingSets: async ({ spark }) =>
    (await spark.sql(VIEWS.sales))
      .groupingSets([['city', 'item'], ['item'], []], 'item', 'city')
      .sum('amount'),
  'grouping in a later filter': async ({ spark, F }) =>
    (await spark.sql(VIEWS.sales))
      .cube('city', 'item')
      .count()
      .filter(F.grouping('city').eq(1))
      .orderBy(F.grouping_id()),
  unpivot: async ({ spark }) => {
    const marks = await spark.sql(VIEWS.marks);
    return [
      marks.unpivot('pupil', ['art', 'maths'], 'subject', 'mark'),
      marks.melt(['pupil', 'art'], null, 'subject', 'mark'),
    ];
  },
  'a pivot of lists has empty ones': async ({ spark, F }) =>
    (await spark.sql(VIEWS.sales))
      .groupBy('city')
      .pivot('year', [2023])
      .agg(F.collect_list('item')),
  'a broadcast table keeps its columns': async ({ spark, F }) => {
    const staff = await spark.sql(VIEWS.staff);
    const tops = staff.select(F.col('id').alias('top'));
    return staff.join(F.broadcast(tops), staff.col('boss').eq(tops.col('top')));
  },
};

export const failing = queries(`
  SELECT grouping(city) FROM sales GROUP BY city
  SELECT grouping(item) FROM sales GROUP BY ROLLUP (city)
  SELECT grouping_id(item, city) FROM sales GROUP BY CUBE (city, item)
  SELECT * FROM sales PIVOT (abs(amount) FOR year IN (2023))
  SELECT * FROM sales PIVOT (sum(amount) FOR year IN (amount))
  SELECT * FROM marks UNPIVOT (mark FOR subject IN (pupil, art))
  SELECT * FROM marks UNPIVOT ((one, two) FOR pair IN ((art, music), (art)))
  SELECT * EXCEPT (town) FROM sales
  SELECT * EXCEPT (address, address.city) FROM homes
  SELECT city FROM sales QUALIFY year = 2023
  SELECT * FROM staff TABLESAMPLE (101 PERCENT)
  SELECT * FROM staff LIMIT 1.5
  SELECT * FROM upper('a')
  WITH RECURSIVE up(n) AS (SELECT 1 UNION SELECT n + 1 FROM up WHERE n < 3) SELECT * FROM up
  WITH RECURSIVE up(n) MAX RECURSION LEVEL 3 AS (SELECT 1 UNION ALL SELECT n + 1 FROM up WHERE n < 4) SELECT * FROM up
`);
