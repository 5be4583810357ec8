import { lists, moments, nobody, numbers, people, phrases, teams } from '../tables.js';

const TABLES = { lists, moments, nobody, numbers, people, phrases, teams };

/** Each query is its own name. */
function queries(text) {
  const run =
    (query) =>
    ({ spark }) => {
      for (const [name, make] of Object.entries(TABLES))
        if (query.includes(name)) make(spark).createOrReplaceTempView(name);
      return spark.sql(query);
    };
  return Object.fromEntries(
    text
      .trim()
      .split(/\n\s*/)
      .map((query) => [query, run(query)]),
  );
}

export const ordered = queries(String.raw`
  SELECT 1, -2147483648, 2147483648, 1.50, 1e2, 2.5D, 10L, .5, 'a' "b", NULL, TRUE, DATE '2020-02-29'
  SELECT 'it\'s' a, 'tab\there' b, r'\d' c, '\u00e9' d, "x'y" e
  SELECT 1 + 2 * 3 a, (1 + 2) * 3 b, 7 / 2 c, 7 DIV 2 d, -7 % 3 e, 1 - -1 f, 0.1 + 0.2 g, 1.0 / 3 h, 1 / 0 i, 1 || 2 j
  SELECT NULL AND FALSE a, NULL OR TRUE b, NOT NULL c, NULL = NULL d, NULL <=> NULL e, NOT 1 = 2 AND 2 <> 3 f
  SELECT CAST('12' AS INT), CAST(1.9 AS BIGINT), '3'::double a, TRY_CAST('x' AS INT), CAST(12.345 AS DECIMAL(4, 2)), string(1.0) b
  select ID, Name from people where age >= 31 order by NAME desc
  SELECT name FROM people ORDER BY age DESC NULLS FIRST, 1 LIMIT 4 OFFSET 1
  SELECT age + 1 AS age FROM people ORDER BY age * -1, id
  SELECT id, age * 2 AS twice, twice + 1 AS more FROM people ORDER BY id
  SELECT DISTINCT city FROM people ORDER BY length(city), city
  SELECT city, count(*) n FROM people GROUP BY city ORDER BY n DESC, max(id)
  SELECT team, sum(pay) AS total FROM people GROUP BY team ORDER BY sum(pay), team
  SELECT city FROM people UNION SELECT title FROM teams ORDER BY 1 DESC LIMIT 5
  (SELECT id FROM people ORDER BY id DESC LIMIT 2) UNION ALL (SELECT team FROM teams ORDER BY team LIMIT 2) ORDER BY id
  SELECT * FROM VALUES (1, 'a'), (2.5, NULL), (1 + 2, 'c') AS t(x, y) ORDER BY x
  SELECT id FROM range(2, 11, 4) ORDER BY id DESC; -- a comment
  DESCRIBE people
  DESCRIBE QUERY SELECT ns, p, 1.5 m FROM lists
`);

export const unordered = queries(String.raw`
  SELECT * FROM people WHERE city IS NULL OR name IS NOT NULL AND age < 30
  SELECT id FROM people WHERE age NOT BETWEEN 28 AND 45 OR joined BETWEEN '2020-01-01' AND '2020-12-31'
  SELECT id, team IN (10, NULL) a, team NOT IN (10, 20) b, active IS NOT TRUE c, city IS DISTINCT FROM 'Malmö' d FROM people
  SELECT id FROM phrases WHERE s LIKE '%\_%' OR s NOT ILIKE '%a%' OR s RLIKE '\\d{2}$'
  SELECT id, CASE team WHEN 10 THEN 'data' WHEN 20 THEN 'sales' END a, CASE WHEN pay > 5000 THEN pay ELSE 0 END b FROM people
  SELECT if(active, 1, 0) a, ifnull(city, '?') b, nullif(age, 31) c, coalesce(pay, age, 0) d FROM people
  SELECT m * 1.1 a, m / 3 b, m + i c, round(m, 1) d, m % 2 e, -m f, m > 0.1 g, d * 0.5 h FROM numbers
  SELECT d + INTERVAL 1 MONTH a, t - INTERVAL '2' HOUR b, d + 3 c, d - INTERVAL 2 WEEKS e, EXTRACT(YEAR FROM t) f, date_part('dow', d) g FROM moments
  SELECT ns[0] a, p.y, lists.p.x, size(ws) b, array(id, NULL) c, struct(id, p.x AS z) d FROM lists
  SELECT count(*), count(age), count(DISTINCT city), sum(DISTINCT age), avg(DISTINCT pay), min(name), max(joined) FROM people
  SELECT count(*), sum(pay), max(name) FROM nobody
  SELECT team, count(*) FROM nobody GROUP BY team
  SELECT count(*) FILTER (WHERE active) a, avg(age) FILTER (WHERE city = 'Bandung') b, first(pay) IGNORE NULLS c FROM people
  SELECT upper(city) AS town, active, sum(pay) FROM people GROUP BY 1, active
  SELECT age DIV 10 AS decade, count(1) FROM people GROUP BY decade
  SELECT city, team + 1 AS next, max(age) FROM people GROUP BY ALL
  SELECT city, avg(pay) mean FROM people GROUP BY city HAVING mean > 4000 AND count(age) > 1
  SELECT max(age) FROM people HAVING count(*) > 100
  SELECT 'all' AS everyone, count(*) FROM people GROUP BY 1
  SELECT percentile(age, array(0.25, 0.5)) a, median(pay) b, percentile_approx(age, 0.5) c, stddev_pop(age) d FROM people
  SELECT p.name, t.title FROM people p JOIN teams t ON p.team = t.team
  SELECT p.id, title FROM people p LEFT OUTER JOIN teams t ON p.team = t.team AND t.title <> 'Sales' AND p.age > 30
  SELECT p.id, title FROM people p LEFT JOIN teams t ON p.team = t.team WHERE t.team IS NULL
  SELECT p.id, t.* FROM people p RIGHT JOIN teams t ON p.city = t.city WHERE t.team > 10
  SELECT team, people.team, teams.team, id FROM people FULL JOIN teams USING (team)
  SELECT * FROM people NATURAL JOIN teams
  SELECT a.id, b.id, title FROM people a, teams, people b WHERE a.team = teams.team AND b.city = teams.city AND a.id < b.id
  SELECT id FROM people LEFT SEMI JOIN teams ON people.team = teams.team
  SELECT id FROM people ANTI JOIN teams USING (city)
  SELECT count(*) FROM people CROSS JOIN teams CROSS JOIN range(3)
  SELECT city FROM people UNION ALL SELECT city FROM teams
  SELECT city FROM people INTERSECT SELECT city FROM teams
  SELECT team FROM people EXCEPT SELECT team FROM teams
  SELECT team FROM people EXCEPT ALL SELECT team FROM teams
  SELECT 1 x UNION SELECT 2 INTERSECT SELECT 3
  SELECT * FROM (SELECT id, id FROM people UNION ALL SELECT age, team FROM people) t(a, b) WHERE b > 7
  WITH rich AS (SELECT * FROM people WHERE pay > 5000), towns(town, n) AS (SELECT city, count(*) FROM rich GROUP BY city) SELECT * FROM towns
  WITH t AS (SELECT id, age FROM people) SELECT a.id, b.id FROM t a JOIN t b ON a.age = b.age AND a.id <> b.id
  WITH people AS (SELECT id + 100 AS id FROM people) SELECT * FROM (WITH people AS (SELECT max(id) m FROM people) SELECT * FROM people)
  SELECT n, count(*) FROM (SELECT city, count(*) n FROM people GROUP BY city) GROUP BY n
  SELECT id FROM people WHERE pay > (SELECT avg(pay) FROM people)
  SELECT id, (SELECT max(pay) FROM nobody) a, (SELECT title FROM teams WHERE team = 99) b FROM people
  SELECT id, (SELECT count(*) FROM teams t WHERE t.team = p.team) n FROM people p
  SELECT id FROM people p WHERE pay = (SELECT max(pay) FROM people q WHERE q.city = p.city)
  SELECT id, (SELECT count(*) + 1 FROM people q WHERE q.age > p.age) place FROM people p
  SELECT city, sum(pay) / (SELECT sum(pay) FROM people) share FROM people GROUP BY city HAVING count(*) > (SELECT count(*) FROM nobody) + 1
  SELECT count(*) + (SELECT count(*) FROM teams) n FROM nobody
  SELECT id FROM people WHERE team IN (SELECT team FROM teams)
  SELECT id FROM people WHERE team NOT IN (SELECT team FROM teams)
  SELECT id FROM people WHERE team NOT IN (SELECT team FROM teams WHERE team IS NOT NULL)
  SELECT id FROM people WHERE team NOT IN (SELECT team FROM nobody)
  SELECT id FROM people p WHERE city NOT IN (SELECT city FROM teams t WHERE t.team = p.team)
  SELECT id FROM people WHERE age < 20 OR team IN (SELECT team FROM teams WHERE title LIKE 'S%')
  SELECT title FROM teams t WHERE EXISTS (SELECT 1 FROM people WHERE team = t.team AND age > 40)
  SELECT title FROM teams t WHERE NOT EXISTS (SELECT * FROM people p WHERE p.city = t.city LIMIT 1)
  SELECT id, EXISTS (SELECT 1 FROM nobody) e FROM people
  SELECT title FROM teams t WHERE EXISTS (SELECT 1 FROM people p WHERE p.team = t.team AND p.pay >= (SELECT max(pay) FROM people q WHERE q.city = p.city))
  SELECT team FROM people GROUP BY team HAVING team IN (SELECT team FROM teams)
  SELECT id, row_number() OVER (PARTITION BY city ORDER BY age DESC, id) r, pay - avg(pay) OVER (PARTITION BY team) gap FROM people
  SELECT id, sum(age) OVER w a, lag(name, 1, '-') OVER w b FROM people WINDOW w AS (ORDER BY id)
  SELECT id, sum(id) OVER (ORDER BY id ROWS 2 PRECEDING) a, count(*) OVER (ORDER BY joined RANGE BETWEEN 60 PRECEDING AND CURRENT ROW) b, count(*) OVER () c FROM people
  SELECT city, sum(pay) / sum(sum(pay)) OVER () share, rank() OVER (ORDER BY count(*) DESC) r FROM people GROUP BY city HAVING max(id) > 5
  SELECT name FROM (SELECT *, dense_rank() OVER (PARTITION BY team ORDER BY pay DESC) r FROM people) WHERE r = 1 AND id > 1
  SELECT word, count(*) FROM phrases LATERAL VIEW explode(split(lower(s), '[ ,]')) w AS word GROUP BY word
  SELECT id, e.i, e.n FROM lists LATERAL VIEW OUTER posexplode(ns) e AS i, n
  SELECT id, explode(ws) AS w FROM lists
`);

export const failing = queries(`
  SELECT FROM people WHERE
  SELECT * FROM peple
  SELECT nme FROM people
  SELECT lenght(name) FROM people
  SELECT name, count(*) FROM people GROUP BY city
  SELECT id FROM people WHERE sum(pay) > 1
  SELECT city FROM people, teams
  SELECT id FROM people ORDER BY 2
  SELECT DISTINCT city FROM people ORDER BY age
  SELECT (SELECT team FROM teams) FROM people
  SELECT id FROM people WHERE id IN (SELECT * FROM teams)
  SELECT rank() FROM people
`);
