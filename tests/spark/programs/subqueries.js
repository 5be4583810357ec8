// Subqueries in each clause, and each operator inside a correlated one.

const VIEWS = {
  shops: `SELECT * FROM VALUES (1, 'north', 10), (2, 'north', 30), (3, 'south', 20), (4, 'south', NULL), (5, NULL, 5), (NULL, 'east', 7) AS t(id, area, goal)`,
  sales: `SELECT * FROM VALUES (1, 'north', 40), (1, 'south', 15), (1, 'south', 15), (1, 'north', 2), (2, 'north', 8), (3, NULL, NULL), (NULL, 'east', 3), (9, 'west', 30) AS t(shop, region, amount)`,
  staff: `VALUES (1, 30), (2, 30), (2, 8), (4, NULL), (7, 20) AS t(works, wage)`,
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

export const conditions = queries(`
  SELECT id FROM shops WHERE goal > 5 AND EXISTS (SELECT 1 FROM sales WHERE shop = id AND region <> area)
  SELECT id FROM shops WHERE NOT EXISTS (SELECT 1 FROM sales WHERE amount > goal * 2)
  SELECT id FROM shops WHERE NOT (id NOT IN (SELECT shop FROM sales))
  SELECT id FROM shops WHERE goal NOT IN (SELECT wage FROM staff WHERE works > id)
  SELECT id FROM shops WHERE id IN (2, 3, 4) AND (SELECT amount FROM sales WHERE shop = id) > 5
  SELECT id FROM shops WHERE (SELECT count(*) FROM sales WHERE shop = id + 1 AND goal > 7) = 0
  SELECT id FROM shops WHERE (SELECT max(amount) FROM sales WHERE shop = id) IS NULL
  SELECT id FROM shops WHERE (SELECT min(works) FROM staff WHERE wage = goal) IN (SELECT shop FROM sales)
  SELECT id, (SELECT count(*) FROM sales WHERE shop = id HAVING count(*) = 0) idle FROM shops
  SELECT id, CASE (SELECT count(*) FROM sales WHERE shop = id) WHEN 0 THEN 'none' WHEN 1 THEN 'one' END n FROM shops
`);

export const tuples = queries(`
  SELECT id FROM shops WHERE (id, area) IN (SELECT shop, region FROM sales)
  SELECT id FROM shops WHERE (id, area) NOT IN (SELECT shop, region FROM sales)
  SELECT id FROM shops WHERE (id, goal) NOT IN (SELECT works, wage FROM staff WHERE works <= id)
  SELECT id, (id, area) IN (SELECT shop, region FROM sales) a, (id, area) NOT IN (SELECT shop, region FROM sales) b FROM shops
  SELECT (id, area AS place) pair FROM shops
`);

export const groups = queries(`
  SELECT area FROM shops GROUP BY area HAVING max(goal) IN (SELECT wage FROM staff)
  SELECT area FROM shops GROUP BY area HAVING count(*) NOT IN (SELECT shop FROM sales WHERE region = area)
  SELECT area, sum(goal) total FROM shops GROUP BY area HAVING total IN (SELECT amount FROM sales)
  SELECT area, max(goal) most FROM shops GROUP BY area HAVING EXISTS (SELECT 1 FROM staff WHERE wage = max(goal))
  SELECT goal > (SELECT avg(wage) FROM staff) high, count(*) n FROM shops GROUP BY 1
  SELECT goal > (SELECT avg(wage) FROM staff) high, count(*) n FROM shops GROUP BY goal > (SELECT avg(wage) FROM staff)
`);

export const joins = queries(`
  SELECT id, amount FROM shops JOIN sales ON id = shop AND EXISTS (SELECT 1 FROM staff WHERE works = id)
  SELECT * FROM shops LEFT JOIN sales ON id = shop AND amount IN (SELECT wage FROM staff)
  SELECT id, amount FROM shops LEFT JOIN sales ON id = shop AND amount > (SELECT min(wage) FROM staff)
  SELECT id, amount FROM shops RIGHT JOIN sales ON id = shop AND NOT EXISTS (SELECT 1 FROM staff WHERE wage = goal)
  SELECT id, amount FROM shops FULL JOIN sales ON id = shop AND (amount > 20 OR shop NOT IN (SELECT works FROM staff))
  SELECT id FROM shops ANTI JOIN sales ON id = shop AND EXISTS (SELECT 1 FROM staff WHERE works = shop)
  SELECT id, amount FROM shops LEFT JOIN sales ON id = shop AND (goal IN (SELECT wage FROM staff)) IS NULL
  SELECT id, amount FROM shops JOIN sales ON id = shop AND (goal NOT IN (SELECT wage FROM staff)) IS NULL
`);

export const operators = queries(`
  SELECT id, (SELECT amount FROM sales WHERE shop = id ORDER BY amount DESC LIMIT 1) best FROM shops
  SELECT id FROM shops WHERE 15 IN (SELECT amount FROM sales WHERE shop = id ORDER BY amount LIMIT 1 OFFSET 1)
  SELECT id, (SELECT sum(x) FROM (SELECT amount x FROM sales WHERE shop = id UNION SELECT wage FROM staff WHERE works = id)) total FROM shops
  SELECT id FROM shops WHERE EXISTS (SELECT amount FROM sales WHERE shop = id INTERSECT SELECT wage FROM staff WHERE works <= id)
  SELECT id, (SELECT count(*) FROM (SELECT amount FROM sales WHERE shop = id EXCEPT ALL SELECT 15)) n FROM shops
  SELECT id, (SELECT count(*) FROM (SELECT DISTINCT region FROM sales WHERE amount < goal)) n FROM shops
  SELECT id, (SELECT max(place) FROM (SELECT rank() OVER (ORDER BY amount) place FROM sales WHERE shop = id)) n FROM shops
  SELECT id, (SELECT count(wage) FROM sales LEFT JOIN staff ON works = shop WHERE region = area) n FROM shops
  SELECT id FROM shops WHERE EXISTS (SELECT 1 FROM sales JOIN staff ON works = shop AND wage = goal)
  SELECT id, (WITH own AS (SELECT amount FROM sales WHERE shop = id) SELECT max(amount) FROM own) best FROM shops
`);

export const lateral = queries(`
  SELECT id, amount FROM shops, LATERAL (SELECT amount FROM sales WHERE shop = id ORDER BY amount DESC LIMIT 2)
  SELECT * FROM shops LEFT JOIN LATERAL (SELECT region, sum(amount) total FROM sales WHERE shop = id GROUP BY region) s ON total > goal
  SELECT id, n FROM shops, LATERAL (SELECT count(*) n FROM sales WHERE shop = id)
  SELECT * FROM shops s, LATERAL (SELECT goal * 2 twice) a, LATERAL (SELECT twice + s.id more) b
  SELECT c.* FROM shops s, LATERAL (SELECT s.*) c
  SELECT id, x FROM shops, LATERAL (SELECT explode(array(id, goal)) x)
`);

export const ordered = queries(`
  SELECT id FROM shops ORDER BY (SELECT max(wage) FROM staff) - goal, id
`);

export const failing = queries(`
  SELECT id FROM shops WHERE (SELECT amount FROM sales WHERE shop = id) > 5
  SELECT id FROM shops WHERE (id, area) IN (SELECT shop FROM sales)
  SELECT id FROM shops WHERE (id, area, goal) IN (SELECT shop, region FROM sales)
  SELECT id FROM shops WHERE EXISTS (SELECT 1 FROM staff WHERE wage = max(goal))
  SELECT id FROM shops, (SELECT amount FROM sales WHERE shop = id)
  SELECT id FROM shops RIGHT JOIN LATERAL (SELECT goal) ON true
  SELECT id FROM shops, LATERAL (SELECT goal + rand(1))
  SELECT id FROM shops LEFT JOIN sales ON EXISTS (SELECT 1 FROM staff WHERE works = id AND wage = amount)
`);
