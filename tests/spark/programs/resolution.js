// What a name means in each clause, members of nested values, and subqueries.

const VIEWS = {
  t: `SELECT * FROM VALUES (1, 'a', 10), (2, 'a', 30), (3, 'b', 20), (4, 'b', NULL), (5, NULL, 5), (NULL, 'c', 7) AS t(id, g, v)`,
  u: `SELECT * FROM VALUES (1, 'a', 40), (1, 'b', 15), (1, 'b', 15), (2, 'a', 8), (3, NULL, NULL), (NULL, 'c', 3), (9, 'z', 30) AS u(id, k, w)`,
  n: `SELECT array(struct(1 AS id, array(struct(5 AS x), struct(6 AS x)) AS ys, struct('p' AS Tag) AS s), NULL) AS xs, struct(struct(1 AS a, 2 AS b) AS p, array(struct(3 AS x)) AS ys) AS s, array(array(struct(1 AS x))) AS xss, array(1, 2) AS ns, struct(1 AS a, 2 AS A) AS twin, 0 AS i, 'id' AS f`,
};

/** Each query is its own name. */
function queries(text) {
  const programs = {};
  for (const query of text.trim().split(/\n\s*/)) {
    programs[query] = async ({ spark }) => {
      for (const [name, rows] of Object.entries(VIEWS))
        if (query.split(/\W/).includes(name)) (await spark.sql(rows)).createOrReplaceTempView(name);
      return spark.sql(query);
    };
  }
  return programs;
}

const nested = async (spark, ...columns) => (await spark.sql(VIEWS.n)).select(...columns);

export const members = {
  'dotted names': ({ spark }) => nested(spark, 'xs.id', 'XS.s.tag', 's.p.*'),
  'getField and getItem': ({ spark, F }) =>
    nested(spark, F.col('xs').getField('id'), F.col('xs').getItem('s').getItem(0)),
};

export const ordered = queries(String.raw`
  SELECT s.p AS q FROM n ORDER BY q.a
  SELECT struct(-id AS v) AS t FROM t ORDER BY t.v, id
  SELECT -v AS v FROM t ORDER BY v
  SELECT -v AS v FROM t ORDER BY t.v
  SELECT -v AS v FROM t ORDER BY v + id, v
  SELECT v AS id, id AS v FROM t ORDER BY id
  SELECT id, id FROM t ORDER BY id
  SELECT id, * FROM t ORDER BY id
  SELECT g, -sum(v) AS v FROM t GROUP BY g ORDER BY v
  SELECT -id AS id FROM t GROUP BY id ORDER BY id
  SELECT -id AS id FROM t GROUP BY id HAVING id > 1 ORDER BY id
  SELECT count(*) c FROM t GROUP BY g ORDER BY g
  SELECT g, v FROM t ORDER BY 1.0, '2', v
  SELECT g, v FROM t ORDER BY (2)
  SELECT g, v FROM t ORDER BY 2L, id
  SELECT DISTINCT v + 1 x FROM t ORDER BY -x
  SELECT DISTINCT count(*) c FROM t GROUP BY g ORDER BY c
  SELECT DISTINCT g FROM t ORDER BY rand(1) * 0, g
  SELECT id FROM t UNION SELECT w FROM u ORDER BY -id
  (SELECT g FROM t) ORDER BY v
  SELECT explode(array(1, 2)) AS e ORDER BY -e
  SELECT explode(array(1, 2)) AS e ORDER BY e DESC
  SELECT t.id FROM t JOIN u ON t.id = u.id ORDER BY id
  SELECT t.id, u.id FROM t JOIN u ON t.id < u.id ORDER BY u.id, t.id
  SELECT id FROM t WHERE EXISTS (SELECT rank() OVER (ORDER BY sum(w)) FROM u WHERE u.id = t.id GROUP BY k)
  SELECT id FROM t WHERE id NOT IN (SELECT rank() OVER (ORDER BY sum(w)) FROM u WHERE u.id = t.id GROUP BY k)
  SELECT posexplode(array(9, 8)) ORDER BY 1 DESC
  SELECT posexplode(array(9, 8)) ORDER BY pos DESC
  SELECT explode(collect_list(v)) e FROM t GROUP BY g ORDER BY e DESC
  SELECT DISTINCT explode(array(1, 1, 2)) e FROM t ORDER BY e DESC
  SELECT count(*) c FROM (SELECT DISTINCT g FROM t ORDER BY rand(1))
  SELECT g AS t FROM t ORDER BY t.v
`);

export const unordered = queries(String.raw`
  SELECT xs.id, XS.ID, n.xs.id FROM n
  SELECT xs['id'], xs[0].id, xs[0]['id'], xs.id[0], xs[1].id, xs[i].ID FROM n
  SELECT xs.ys[0].x, xs[0].ys.x, xss[0].x FROM n
  SELECT ns[1L], ns[-1], ns[2], ns[NULL] FROM n
  SELECT ns[4294967296] FROM n
  SELECT s['P'].A, s['p']['b'] FROM n
  SELECT s.* FROM n
  SELECT s.p.* FROM n
  SELECT n.s.* FROM n
  SELECT n.s.p.* FROM n
  SELECT struct(s.*) z FROM n
  SELECT struct(s.p.*) z, array(s.p.*) y FROM n
  SELECT struct(xs[0].id, s.p.a, s['p']) z FROM n
  SELECT explode(xs.id) FROM n
  SELECT e.id, e.s.tag FROM n LATERAL VIEW explode(xs) l AS e
  SELECT s.p.a, count(*) FROM n GROUP BY s.p
  SELECT s.p AS q, q.a FROM n
  SELECT s.p AS q FROM n GROUP BY s.p HAVING q.a = 1
  SELECT sum(v) AS id FROM t GROUP BY id HAVING id > 3
  SELECT upper(g) AS g FROM t GROUP BY g HAVING g = 'a'
  SELECT upper(g) AS g FROM t GROUP BY upper(g) HAVING g = 'A'
  SELECT upper(g) AS g FROM t GROUP BY 1 HAVING g = 'A'
  SELECT upper(g) AS g FROM t GROUP BY ALL HAVING g = 'A'
  SELECT g, sum(v) AS v FROM t GROUP BY g HAVING v > 10
  SELECT g, sum(v) AS v FROM t GROUP BY g HAVING sum(v) > 10
  SELECT g, sum(v) AS v FROM t GROUP BY g HAVING max(v) > 10 AND v < 30
  SELECT g, sum(v) AS v FROM t GROUP BY g HAVING max(v) + v > 45
  SELECT -id AS id FROM t GROUP BY id HAVING max(id) > 2
  SELECT -id AS id FROM t GROUP BY t.id HAVING id > 2
  SELECT -id AS id FROM t GROUP BY id HAVING t.id > 2
  SELECT id + 1 AS id FROM t GROUP BY id + 1 HAVING id + 1 > 4
  SELECT id + 1 AS x FROM t GROUP BY id + 1 HAVING id + 1 > 4
  SELECT id % 2 AS id, count(*) c FROM t GROUP BY id
  SELECT id % 2 AS x, count(*) c FROM t GROUP BY x HAVING x = 1
  SELECT sum(v) AS v FROM t HAVING v > 50
  SELECT 1 AS x FROM t HAVING x = 1
  SELECT g, g FROM t GROUP BY g HAVING g = 'a'
  SELECT g, 5 AS c FROM t GROUP BY g, c
  SELECT g AS id, id AS g FROM t GROUP BY g, id HAVING id > 2
  SELECT g, rank() OVER (ORDER BY sum(v)) r FROM t GROUP BY g HAVING sum(v) > 6
  SELECT g, sum(sum(v)) OVER () r FROM t GROUP BY g
  SELECT id + 1 AS id, id + 1 AS b FROM t
  SELECT id + 1 AS a, a + 1 AS b, b + a AS c FROM t
  SELECT g, sum(v) AS s, s + 1 AS z FROM t GROUP BY g
  SELECT count(*) c FROM (SELECT rand(1) AS r, r AS z FROM t) WHERE r = z
  SELECT count(*) c FROM (SELECT rand(1) AS r, r + 0 AS z FROM t) WHERE r = z
  SELECT count(*) c FROM (SELECT rand() AS r, if(id > 2, r, -1) AS z FROM t) WHERE r = z
  SELECT explode(array(1, 2)) AS e, e AS f
  SELECT * FROM t JOIN u USING (id)
  SELECT * FROM t FULL JOIN u USING (id)
  SELECT id, t.id, u.id FROM t FULL JOIN u USING (id)
  SELECT id, t.id, u.id FROM t RIGHT JOIN u USING (id)
  SELECT t.* FROM t RIGHT JOIN u USING (id)
  SELECT u.* FROM t LEFT JOIN u USING (id)
  SELECT t.*, u.* FROM t FULL JOIN u USING (id)
  SELECT b.* FROM t a JOIN t b USING (g)
  SELECT a.* FROM t a JOIN t b USING (g)
  SELECT * FROM t FULL JOIN u USING (id) FULL JOIN t z USING (id)
  SELECT u.id FROM t LEFT JOIN u USING (id) JOIN t z USING (id)
  SELECT * FROM t LEFT JOIN u USING (id) WHERE u.id IS NULL
  SELECT * FROM t NATURAL JOIN u
  SELECT * FROM t NATURAL FULL JOIN (SELECT k AS G, id, w FROM u)
  SELECT * FROM t NATURAL JOIN (SELECT 1 AS z)
  SELECT * FROM t JOIN u USING (ID)
  SELECT * FROM t JOIN u USING (id, id)
  SELECT * FROM t SEMI JOIN u USING (id)
  SELECT * FROM t ANTI JOIN u USING (id)
  SELECT * FROM (SELECT * FROM t JOIN u USING (id)) z
  SELECT count(*) c FROM t, u RIGHT JOIN t z ON u.id = z.id
  SELECT count(*) c FROM t x, u JOIN t z ON x.id = z.id
  SELECT count(*) c FROM t x, (SELECT 1 a) y NATURAL JOIN t z
  SELECT count(*) c FROM t CROSS JOIN u RIGHT JOIN t z ON u.id = z.id
  SELECT count(*) c FROM t, u LATERAL VIEW explode(array(v, w)) l AS e
  SELECT t.id FROM t JOIN u ON t.id = u.id GROUP BY t.id HAVING id > 1
  SELECT count(*) c FROM t a JOIN t b ON a.id = a.id
  SELECT count(*) c FROM t a JOIN t b ON b.id = b.id
  SELECT a.id, b.id FROM t a LEFT JOIN t b ON a.id = b.id + 1 AND a.g = b.g
  WITH t AS (SELECT id + 1 AS id FROM t) SELECT * FROM t
  WITH a AS (SELECT 1 x), b AS (WITH a AS (SELECT 2 x) SELECT * FROM a) SELECT * FROM a, b
  WITH a AS (SELECT 1 x) SELECT (WITH a AS (SELECT x + 1 x FROM a) SELECT x FROM a) y, x FROM a
  WITH a AS (SELECT * FROM u), u AS (SELECT 1 x) SELECT count(*) c FROM a
  WITH a AS (SELECT id, rand() r FROM t) SELECT count(*) c FROM a p JOIN a q ON p.r = q.r
  SELECT count(*) c FROM (SELECT id, row_number() OVER (ORDER BY id) r FROM t) WHERE id > 2 AND r > 3
  SELECT * FROM (SELECT g, v, sum(v) OVER (PARTITION BY g) s FROM t) WHERE v > 10
  SELECT * FROM (SELECT * FROM t ORDER BY id LIMIT 3) WHERE id > 1
  SELECT * FROM (SELECT id, count(*) OVER () c FROM t) ORDER BY id LIMIT 2
  SELECT * FROM t LEFT JOIN u ON t.id = u.id AND v > 10
  SELECT * FROM t LEFT JOIN u ON t.id = u.id WHERE coalesce(w, 0) < 10
  SELECT * FROM t FULL JOIN u ON t.id = u.id AND w > 10 WHERE v IS NULL
  SELECT * FROM t RIGHT JOIN u ON t.id = u.id AND w > 10 AND v > 5
  SELECT * FROM t ANTI JOIN u ON t.id = u.id AND v > 10
  SELECT * FROM t LEFT JOIN u ON false WHERE 1 = 1
  SELECT * FROM t LEFT JOIN (SELECT id, 1 one FROM u) z USING (id) WHERE one IS NULL
  SELECT * FROM (SELECT count(*) c FROM t) WHERE false
  SELECT id FROM (SELECT id, rand(3) r FROM range(0, 12, 1, 1)) WHERE id > 5 AND r < 0.5
  SELECT id FROM (SELECT id FROM range(0, 12, 1, 1) WHERE rand(3) < 0.5) WHERE id > 5
  SELECT id FROM (SELECT id, monotonically_increasing_id() m FROM range(0, 12, 1, 1)) WHERE id > 5 AND m < 8
  SELECT id FROM t WHERE id NOT IN (SELECT id FROM u)
  SELECT id, id NOT IN (SELECT id FROM u WHERE id > 0) z FROM t
  SELECT id, id IN (SELECT id FROM u WHERE false) z FROM t
  SELECT id FROM t WHERE EXISTS (SELECT 1 FROM u WHERE id = id AND w = v)
  SELECT id FROM t WHERE EXISTS (SELECT 1 FROM u WHERE u.id = t.id AND id = 1)
  SELECT id FROM t WHERE EXISTS (SELECT 1 FROM u t WHERE t.w = t.v)
  SELECT id FROM t WHERE EXISTS (SELECT 1 FROM u LIMIT 1 OFFSET 7)
  SELECT g FROM t GROUP BY g HAVING sum(v) > (SELECT min(w) FROM u WHERE k = g)
  SELECT count(*) c, 8 IN (SELECT w FROM u) z, EXISTS (SELECT 1 FROM u) y FROM t WHERE false
  SELECT sum((SELECT max(w) FROM u WHERE u.id = t.id)) z FROM t
  SELECT id FROM t WHERE EXISTS (SELECT 1 FROM u WHERE u.id = t.id AND EXISTS (SELECT 1 FROM t z WHERE z.g = u.k AND z.v > w))
  SELECT id, (SELECT max(w) FROM u WHERE u.id = t.id AND w > (SELECT min(v) FROM t z WHERE z.g = k)) y FROM t
  SELECT id, (SELECT count(*) + (SELECT max(w) FROM u) FROM u WHERE u.id = t.id) y FROM t
  SELECT id FROM t a WHERE EXISTS (SELECT 1 FROM t WHERE t.id = a.id + 1 AND g = a.g)
  SELECT id FROM t WHERE v > (SELECT avg(v) FROM t z WHERE z.g = t.g)
  SELECT id FROM t FULL JOIN u USING (id) WHERE EXISTS (SELECT 1 FROM range(3) r WHERE r.id = u.id)
  SELECT 'a_c' LIKE 'a\\_c' a, 'a\\c' LIKE 'a\\\\c' b, 'a\nb' LIKE 'a_b' c, '😀' LIKE '_' d, 'a\n' LIKE 'a' e, '' LIKE '%' f, 'ÉA' ILIKE 'é_' g, 'ab' LIKE 'ab%b' h
  SELECT '\101' a, '\Z' b, '\U0001F600' c, '\1' d, '\012' e, '\200' f, '\u004' g, '\08' h
  SELECT split('abc', '') a, split('abc', '', 2) b, split('', '') c, split('a😀b', '') d, split('abc', '', 3) e, split('abc', '', 9) f, split('abc', '(?:)') g, split('a,b,,', ',', 0) h, split('', ',') i, split('abc', '', 1) j
  SELECT regexp_replace('a😀', '', '-') a, regexp_replace('', '', '-') b, regexp_replace('', 'x*', '-') c, regexp_replace('a', 'b', '$5') d, regexp_extract('a', 'b', 5) e
  SELECT regexp_extract_all('a', 'b', 5) a
  SELECT id, (SELECT count(*) FROM u WHERE u.id = t.id) z FROM t
  SELECT id FROM t WHERE EXISTS (SELECT count(*) FROM u WHERE u.id = t.id)
  SELECT id FROM t WHERE id NOT IN (SELECT count(*) FROM u WHERE u.id = t.id)
  SELECT id, (SELECT count(w) + 1 FROM u WHERE u.id < t.id) z FROM t
  SELECT id FROM t WHERE EXISTS (SELECT count(w) + 1 FROM u WHERE u.id < t.id)
  SELECT id FROM t WHERE id NOT IN (SELECT count(w) + 1 FROM u WHERE u.id < t.id)
  SELECT id, (SELECT coalesce(sum(w), -1) FROM u WHERE u.id = t.id) z FROM t
  SELECT id FROM t WHERE EXISTS (SELECT coalesce(sum(w), -1) FROM u WHERE u.id = t.id)
  SELECT id FROM t WHERE id NOT IN (SELECT coalesce(sum(w), -1) FROM u WHERE u.id = t.id)
  SELECT id, (SELECT count(*) FROM u WHERE u.id = t.id HAVING count(*) < 2) z FROM t
  SELECT id FROM t WHERE EXISTS (SELECT count(*) FROM u WHERE u.id = t.id HAVING count(*) < 2)
  SELECT id FROM t WHERE id NOT IN (SELECT count(*) FROM u WHERE u.id = t.id HAVING count(*) < 2)
  SELECT id, (SELECT count(*) FROM u WHERE u.id = t.id GROUP BY u.id) z FROM t
  SELECT id FROM t WHERE EXISTS (SELECT count(*) FROM u WHERE u.id = t.id GROUP BY u.id)
  SELECT id FROM t WHERE id NOT IN (SELECT count(*) FROM u WHERE u.id = t.id GROUP BY u.id)
  SELECT id, (SELECT count(*) FROM u WHERE u.id = t.id GROUP BY ALL) z FROM t
  SELECT id FROM t WHERE EXISTS (SELECT count(*) FROM u WHERE u.id = t.id GROUP BY ALL)
  SELECT id FROM t WHERE id NOT IN (SELECT count(*) FROM u WHERE u.id = t.id GROUP BY ALL)
  SELECT id, (SELECT count(DISTINCT w) FROM u WHERE u.id = t.id OR k = g) z FROM t
  SELECT id FROM t WHERE EXISTS (SELECT count(DISTINCT w) FROM u WHERE u.id = t.id OR k = g)
  SELECT id FROM t WHERE id NOT IN (SELECT count(DISTINCT w) FROM u WHERE u.id = t.id OR k = g)
  SELECT id, (SELECT size(collect_list(w)) FROM u WHERE u.id = t.id) z FROM t
  SELECT id FROM t WHERE EXISTS (SELECT size(collect_list(w)) FROM u WHERE u.id = t.id)
  SELECT id FROM t WHERE id NOT IN (SELECT size(collect_list(w)) FROM u WHERE u.id = t.id)
  SELECT id, (SELECT approx_count_distinct(w) + count_if(w > 9) FROM u WHERE u.id = t.id) z FROM t
  SELECT id FROM t WHERE EXISTS (SELECT approx_count_distinct(w) + count_if(w > 9) FROM u WHERE u.id = t.id)
  SELECT id FROM t WHERE id NOT IN (SELECT approx_count_distinct(w) + count_if(w > 9) FROM u WHERE u.id = t.id)
  SELECT id FROM t WHERE EXISTS (SELECT max(w) FROM u WHERE u.id = t.id GROUP BY k)
  SELECT id FROM t WHERE id NOT IN (SELECT max(w) FROM u WHERE u.id = t.id GROUP BY k)
  SELECT id, (SELECT DISTINCT sum(w) OVER () FROM u WHERE u.id = t.id) z FROM t
  SELECT id FROM t WHERE EXISTS (SELECT DISTINCT sum(w) OVER () FROM u WHERE u.id = t.id)
  SELECT id FROM t WHERE id NOT IN (SELECT DISTINCT sum(w) OVER () FROM u WHERE u.id = t.id)
  SELECT id FROM t WHERE EXISTS (SELECT row_number() OVER (ORDER BY w) FROM u WHERE u.id = t.id)
  SELECT id FROM t WHERE id NOT IN (SELECT row_number() OVER (ORDER BY w) FROM u WHERE u.id = t.id)
  SELECT id FROM t WHERE EXISTS (SELECT count(*) OVER (PARTITION BY k) FROM u WHERE u.id = t.id)
  SELECT id FROM t WHERE id NOT IN (SELECT count(*) OVER (PARTITION BY k) FROM u WHERE u.id = t.id)
  SELECT id FROM t WHERE EXISTS (SELECT w FROM u WHERE u.id = t.id ORDER BY w DESC LIMIT 1)
  SELECT id, (SELECT DISTINCT u.id FROM u WHERE u.id = t.id ORDER BY 1) z FROM t
  SELECT id FROM t WHERE EXISTS (SELECT DISTINCT u.id FROM u WHERE u.id = t.id ORDER BY 1)
  SELECT id FROM t WHERE id NOT IN (SELECT DISTINCT u.id FROM u WHERE u.id = t.id ORDER BY 1)
  SELECT id FROM t WHERE EXISTS (SELECT u.id FROM u WHERE k = g)
  SELECT id FROM t WHERE id NOT IN (SELECT u.id FROM u WHERE k = g)
  SELECT id, (SELECT w FROM u WHERE u.id <=> t.id AND w < 9) z FROM t
  SELECT id FROM t WHERE EXISTS (SELECT w FROM u WHERE u.id <=> t.id AND w < 9)
  SELECT id FROM t WHERE id NOT IN (SELECT w FROM u WHERE u.id <=> t.id AND w < 9)
  SELECT id, (SELECT count(z.v) FROM u LEFT JOIN t z ON z.v = w WHERE u.id = t.id) z FROM t
  SELECT id FROM t WHERE EXISTS (SELECT count(z.v) FROM u LEFT JOIN t z ON z.v = w WHERE u.id = t.id)
  SELECT id FROM t WHERE id NOT IN (SELECT count(z.v) FROM u LEFT JOIN t z ON z.v = w WHERE u.id = t.id)
  SELECT id, (SELECT max(r) FROM (SELECT id, row_number() OVER (ORDER BY w) r FROM u) z WHERE z.id = t.id) z FROM t
  SELECT id FROM t WHERE EXISTS (SELECT max(r) FROM (SELECT id, row_number() OVER (ORDER BY w) r FROM u) z WHERE z.id = t.id)
  SELECT id FROM t WHERE id NOT IN (SELECT max(r) FROM (SELECT id, row_number() OVER (ORDER BY w) r FROM u) z WHERE z.id = t.id)
  SELECT id, (SELECT v + 1) z FROM t
  SELECT id FROM t WHERE EXISTS (SELECT v + 1)
  SELECT id FROM t WHERE id NOT IN (SELECT v + 1)
  SELECT id FROM t WHERE EXISTS (SELECT w AS v FROM u WHERE u.id = t.id GROUP BY v)
  SELECT id FROM t WHERE id NOT IN (SELECT w AS v FROM u WHERE u.id = t.id GROUP BY v)
  SELECT id, (SELECT max(w) AS v FROM u WHERE u.id = t.id AND v > 0 HAVING v > 20) z FROM t
  SELECT id FROM t WHERE EXISTS (SELECT max(w) AS v FROM u WHERE u.id = t.id AND v > 0 HAVING v > 20)
  SELECT id FROM t WHERE id NOT IN (SELECT max(w) AS v FROM u WHERE u.id = t.id AND v > 0 HAVING v > 20)
  SELECT id, id IN (SELECT id FROM u) a, id NOT IN (SELECT id FROM u) b, (id IN (SELECT id FROM u)) IS NULL c FROM t
  SELECT id, NOT (id IN (SELECT id FROM u) OR v > 100) a, (id IN (SELECT id FROM u)) = false b, (id IN (SELECT id FROM u)) IS FALSE c FROM t
  SELECT id, CASE WHEN id NOT IN (SELECT id FROM u WHERE id > 0) THEN 1 ELSE 0 END a FROM t
  SELECT id FROM t WHERE NOT (id IN (SELECT id FROM u WHERE id > 1) AND v > 7)
  SELECT id FROM t WHERE (id IN (SELECT id FROM u)) IS NOT TRUE
  SELECT explode(array(1, 2)) e, count(*) OVER () c FROM t WHERE id < 3
  SELECT explode(array(1, 2)) e, count(*) c FROM t
  SELECT g FROM t GROUP BY g HAVING EXISTS (SELECT 1 FROM u WHERE k = g)
  SELECT upper(g) x FROM t GROUP BY upper(g) HAVING upper(g) IN (SELECT upper(k) FROM u WHERE w > 10)
  SELECT count(*) c FROM t WHERE false HAVING EXISTS (SELECT 1 FROM u)
  SELECT g, count(*) AS id FROM t GROUP BY g HAVING count(id) > 0 AND id > 1
  SELECT g, avg(v) AS v FROM t GROUP BY g HAVING count_if(v > 5) > 0 AND v > 7 AND count(DISTINCT v) > 0
  SELECT g, max(v) AS v FROM t GROUP BY g HAVING count(*) FILTER (WHERE v < 20) > 0
  SELECT xs.s.tag[0] a, xs[0].s.TAG, s.ys[0]['x'] FROM n
  SELECT (SELECT max(x) FROM (SELECT 1 x) WHERE x = s.p.a) z FROM n
  SELECT id, (SELECT DISTINCT first_value(w) OVER (ORDER BY w DESC) FROM u WHERE u.id = t.id) z FROM t
  SELECT id, (SELECT sum(count(*)) OVER () FROM u WHERE u.id = t.id) z FROM t
  SELECT id FROM t WHERE EXISTS (SELECT explode(array()) FROM u WHERE u.id = t.id)
  SELECT xs.s.tag, xs.ys, s.ys.x, s.p.a FROM n
  SELECT size(xs.id) a, array_contains(xs.id, 1) b, xs.id[0] + 1, s.p.a + 1 FROM n
`);

export const failing = {
  'a misspelt member': ({ spark, F }) => nested(spark, F.col('xs').getField('idd')),
  'a position past the end, in ANSI mode': {
    settings: { 'spark.sql.ansi.enabled': true },
    run: ({ spark, F }) => nested(spark, F.col('ns').getItem(2)),
  },
  ...queries(String.raw`
  SELECT xs.ys.x FROM n
  SELECT xss.x FROM n
  SELECT xs.idd FROM n
  SELECT xs['idd'] FROM n
  SELECT xs['0'] FROM n
  SELECT xs[f] FROM n
  SELECT ns.x FROM n
  SELECT ns['1'] FROM n
  SELECT ns['x'] FROM n
  SELECT ns[true] FROM n
  SELECT s[0] FROM n
  SELECT s[NULL] FROM n
  SELECT xs.* FROM n
  SELECT s.i.* FROM n
  SELECT nope.s.* FROM n
  SELECT nope.n.* FROM n
  SELECT i.x FROM n
  SELECT g, sum(v) AS s FROM t GROUP BY g HAVING max(s) > 10
  SELECT id % 2 AS x, count(*) c FROM t GROUP BY x + 1
  SELECT v FROM t HAVING v > 10
  SELECT g AS x, id AS x FROM t GROUP BY g, id HAVING x = 1
  SELECT g, count(*) c FROM t GROUP BY c
  SELECT g, count(*) c FROM t GROUP BY 2
  SELECT g, rank() OVER (ORDER BY sum(v)) r FROM t GROUP BY g HAVING r > 1
  SELECT g, sum(v) AS v, rank() OVER (ORDER BY v) r FROM t GROUP BY g
  SELECT g, sum(v) + id FROM t GROUP BY ALL
  SELECT v AS x, id AS x FROM t ORDER BY x
  SELECT id AS x, id AS x FROM t ORDER BY x
  SELECT 1 x FROM t ORDER BY max(v)
  SELECT g, v FROM t ORDER BY -1
  SELECT DISTINCT g FROM t ORDER BY v
  SELECT DISTINCT g FROM t ORDER BY row_number() OVER (ORDER BY g)
  SELECT DISTINCT g FROM t GROUP BY g, id ORDER BY count(g), g
  SELECT id FROM t UNION SELECT w FROM u ORDER BY w
  SELECT id AS a, v AS a, a FROM t
  SELECT b + 1 AS a, id AS b FROM t
  SELECT id AS a FROM t WHERE a > 1
  SELECT -id AS a, (SELECT max(w) FROM u WHERE u.id = -a) z FROM t
  SELECT id FROM t JOIN u ON t.id = u.id
  SELECT t.id FROM t JOIN u ON t.id = u.id GROUP BY id
  SELECT count(*) c FROM t JOIN u ON t.id = u.id GROUP BY t.id HAVING id > 1
  SELECT count(*) c FROM t JOIN t ON t.id = t.id
  SELECT t.id FROM t a
  WITH a AS (SELECT 1 x), a AS (SELECT 2 x) SELECT * FROM a
  SELECT id, (SELECT max(v) FROM u) z FROM t
  SELECT g FROM t GROUP BY g HAVING EXISTS (SELECT 1 FROM u WHERE w = v)
  SELECT g, sum(v) v FROM t GROUP BY g HAVING EXISTS (SELECT 1 FROM u WHERE w = v)
  SELECT g, (SELECT max(w) FROM u WHERE u.id = t.id) z FROM t GROUP BY g
  SELECT g, v IN (SELECT w FROM u) z FROM t GROUP BY g
  SELECT 'ab' LIKE 'a\\b' a
  SELECT 'a\\' LIKE 'a\\' a
  SELECT regexp_replace('a', 'a', '$') a
  SELECT regexp_replace('a', 'a', '$1') a
  SELECT regexp_replace('a', 'a', '\\') a
  SELECT id, (SELECT max(w) FROM u WHERE u.id = t.id GROUP BY k) z FROM t
  SELECT id, (SELECT row_number() OVER (ORDER BY w) FROM u WHERE u.id = t.id) z FROM t
  SELECT id, (SELECT count(*) OVER (PARTITION BY k) FROM u WHERE u.id = t.id) z FROM t
  SELECT id, (SELECT rank() OVER (ORDER BY sum(w)) FROM u WHERE u.id = t.id GROUP BY k) z FROM t
  SELECT id, (SELECT u.id FROM u WHERE k = g) z FROM t
  SELECT id, (SELECT u.id FROM u WHERE k = g UNION SELECT 5) z FROM t
  SELECT id, (SELECT w AS v FROM u WHERE u.id = t.id GROUP BY v) z FROM t
`),
};
