import fc from 'fast-check';
import { expect, test } from 'vitest';
import { postOrder, sharedNodes } from '../../../src/engine/logical/walk.ts';
import { DEFAULT_SETTINGS } from '../../../src/engine/runtime/settings.ts';
import { parseQuery } from '../../../src/engine/sql/parse.ts';
import { planQuery } from '../../../src/engine/sql/plan-query.ts';
import { useCluster } from '../../support/cluster.ts';
import { byValues, RandomQueries } from './random-subqueries.ts';

const spark = await useCluster();

test('subqueries give what nested loops give', async () => {
  const value = fc.constantFrom(null, 0, 1, 2, 3);
  const table = fc.array(fc.tuple(value, value), { maxLength: 7, size: 'max' });
  const tables = fc.record({ a: table, b: table, c: table });
  const property = fc.asyncProperty(tables, fc.gen(), async (rows, draw) => {
    for (const [name, own] of Object.entries(rows))
      spark.createDataFrame(own, 'x int, y int').createOrReplaceTempView(name);
    const queries = new RandomQueries(rows, (bound) => draw(fc.nat, bound - 1));
    const { sql, run } = queries.query([], 2, 'x, y');
    const found = await (await spark.sql(sql)).collect();
    const numbers = found.map(({ x, y }) =>
      [x, y].map((cell) => (cell === null ? null : Number(cell))),
    );
    expect(numbers.sort(byValues), sql).toEqual(run({}).toSorted(byValues));
  });
  await fc.assert(property, {
    seed: Number(process.env.SEED ?? 1),
    numRuns: Number(process.env.RUNS ?? 60),
    unbiased: true,
    endOnFailure: true,
  });
});

const TABLES = `WITH a AS (SELECT * FROM VALUES (1, 2), (NULL, 3) AS t(x, y)), b AS (SELECT * FROM VALUES (1, 4), (5, NULL) AS t(k, v))`;

function planOf(text: string) {
  const open = () => Promise.reject(new Error('These queries name no stored table'));
  const environment = { settings: DEFAULT_SETTINGS, named: new Map(), open };
  return planQuery(parseQuery(`${TABLES} ${text}`), environment);
}

/** The steps that cost something, from the leaves up. A domain shows as a `distinct`. */
async function stepsOf(text: string): Promise<string> {
  return postOrder(await planOf(text))
    .filter(({ kind }) => kind !== 'project' && kind !== 'values')
    .map((plan) => (plan.kind === 'join' ? plan.how : plan.kind))
    .join(' ');
}

test.each([
  ['WHERE EXISTS (SELECT * FROM b WHERE k = x AND v <> y)', 'semi'],
  ['WHERE NOT EXISTS (SELECT 1 FROM b WHERE k = x LIMIT 1)', 'anti'],
  ['WHERE EXISTS (SELECT * FROM b WHERE k = x AND y < v)', 'aggregate semi'],
  ['WHERE EXISTS (SELECT * FROM b WHERE y BETWEEN k AND v)', 'distinct semi semi'],
  ['WHERE x IN (SELECT k FROM b) AND y > 1', 'filter semi'],
  ['WHERE x NOT IN (SELECT k FROM b)', 'anti aggregate left filter'],
  ['WHERE y = 1 OR x IN (SELECT k FROM b)', 'mark filter'],
  ['GROUP BY x HAVING max(y) IN (SELECT k FROM b)', 'aggregate semi'],
  ['GROUP BY x HAVING max(y) > (SELECT max(k) FROM b)', 'aggregate aggregate left filter'],
  ['WHERE y > (SELECT count(*) FROM b WHERE k + 1 = x)', 'aggregate left filter'],
  ['WHERE y > (SELECT count(*) FROM b WHERE k < x)', 'distinct inner aggregate left filter'],
  ['WHERE y > (SELECT v FROM b WHERE k = x ORDER BY v LIMIT 1)', 'window filter left filter'],
])('%s is planned as %s', async (clauses, steps) => {
  expect(await stepsOf(`SELECT x FROM a ${clauses}`)).toBe(steps);
});

test('a domain is taken from the filtered rows, which the plan holds once', async () => {
  const plan = await planOf(
    'SELECT x FROM a WHERE y > (SELECT max(v) FROM b WHERE k < x) AND y < 9',
  );
  expect([...sharedNodes(plan)].map(({ kind }) => kind)).toEqual(['filter']);
});

test('a table of WITH that a subquery reads too is one node', async () => {
  const query = `, sums AS (SELECT k, sum(v) total FROM b GROUP BY k)
    SELECT k FROM sums WHERE total = (SELECT max(total) FROM sums)`;
  expect(await stepsOf(query)).toBe('aggregate aggregate left filter');
});

test('a name is found through many levels, each of which is planned once', async () => {
  let condition = 'k = x';
  for (let level = 0; level < 20; level++)
    condition = `EXISTS (SELECT 1 FROM b WHERE ${condition})`;
  const steps = await stepsOf(`SELECT y FROM a WHERE ${condition}`);
  expect(steps.match(/semi/g)).toHaveLength(20);
});

test.each([
  ['VALUES ((SELECT 1))', /subqueries in VALUES/],
  ['SELECT * FROM a, LATERAL (SELECT x + rand())', /random functions/],
  ['SELECT * FROM a LEFT JOIN b ON EXISTS (SELECT 1 WHERE x = k)', /read both tables/],
  ['SELECT (SELECT max(x) FROM b) FROM a', /only columns of the query around it/],
])('%s is refused by name', async (text, message) => {
  await expect(spark.sql(`${TABLES} ${text}`)).rejects.toMatchObject({
    code: 'UNSUPPORTED_FEATURE',
    message: expect.stringMatching(message),
  });
});
