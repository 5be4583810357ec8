import fc from 'fast-check';
import { expect, test } from 'vitest';
import { optimize } from '../../../../src/engine/logical/optimizer/optimize.ts';
import { useCluster } from '../../../support/cluster.ts';
import { rowsOf } from '../../../support/expect.ts';

const spark = await useCluster();
// The test runs each plan as it is, and optimises the one itself.
spark.conf.set('percik.optimizer.enabled', false);

const TABLES = ['x', 'y', 'z'];
const cell = fc.option(fc.nat(3), { freq: 6 });
const row = fc.tuple(cell, cell, cell);
// The first is at times long enough for grouping it before a join to pay.
const tables = fc.tuple(
  ...[40, 6, 4].map((maxLength) => fc.array(row, { maxLength, size: 'max' })),
);

/** Writes a query by drawing each choice from `draw`, which fast-check records and shrinks. */
function writeQuery(draw) {
  const upTo = (most) => draw(fc.nat, most);
  const oneOf = (...choices) => choices[upTo(choices.length - 1)];
  const eitherOf = (...writers) => oneOf(...writers)();
  const column = (aliases) => `${oneOf(...aliases)}.${oneOf('a', 'a', 'b', 'c')}`;

  const source = (table) =>
    oneOf(
      table,
      table,
      table,
      'twice',
      `(SELECT b AS a, a AS b, coalesce(c, 1) AS c FROM ${table} WHERE a < 3)`,
      `(SELECT a, max(b) AS b, int(count(c)) AS c FROM ${table} GROUP BY a)`,
      `(SELECT * FROM ${table} UNION ALL SELECT c, 1, a FROM z)`,
      `(SELECT a, b, max(c) OVER (PARTITION BY a) AS c FROM ${table})`,
      `(SELECT l.a, r.b, r.c + 1 AS c FROM ${table} l ${oneOf('', 'LEFT')} JOIN z r ON l.b = r.a)`,
    );

  const equality = (left, right) => `${column(left)} = ${column(right)}`;
  const simple = (aliases) =>
    eitherOf(
      () => `${column(aliases)} ${oneOf('=', '<', '>=', '<>')} ${upTo(3)}`,
      () => equality(aliases, aliases),
      () => `${column(aliases)} ${oneOf('<=', '<>', '<=>')} ${column(aliases)}`,
      () => `${column(aliases)} IS ${oneOf('NULL', 'NOT NULL')}`,
      () => `${column(aliases)} IN (${upTo(3)}, 1 + ${upTo(2)})`,
      () => `${column(aliases)} + 1 > ${column(aliases)}`,
      () => `coalesce(${column(aliases)}, 0) = ${column(aliases)}`,
    );
  const condition = (aliases) =>
    eitherOf(
      () => simple(aliases),
      () => simple(aliases),
      () => `${oneOf('', 'NOT ')}(${simple(aliases)} OR ${simple(aliases)})`,
      () => {
        const common = oneOf(simple(aliases), 'true');
        const branch = () => `${simple(aliases)} AND ${common} AND ${simple(aliases)}`;
        return `(${branch()} OR ${branch()})`;
      },
    );
  const subquery = (aliases) => {
    const rows = `FROM ${oneOf(...TABLES)} s WHERE ${equality(['s'], aliases)}`;
    return eitherOf(
      () => `${oneOf('', 'NOT ')}EXISTS (SELECT * ${rows} AND ${simple(['s', ...aliases])})`,
      () => `${column(aliases)} ${oneOf('IN', 'NOT IN')} (SELECT b FROM z WHERE a < ${upTo(3)})`,
      () => `${column(aliases)} <= (SELECT ${oneOf('max(s.b)', 'count(*)')} ${rows})`,
      () => `(${simple(aliases)} OR EXISTS (SELECT * ${rows}))`,
    );
  };

  const aliases = ['t0'];
  const conditions = [];
  let from = `${source(oneOf(...TABLES))} t0`;
  for (let index = 1 + upTo(4); index > 0; index--) {
    const alias = `t${index}`;
    const how = oneOf('CROSS', 'INNER', 'INNER', 'LEFT', 'LEFT', 'RIGHT', 'FULL', 'SEMI', 'ANTI');
    const link = equality(aliases, [alias]);
    const extra = upTo(2) === 2 ? ` AND ${condition([...aliases, alias])}` : '';
    from += ` ${how} JOIN ${source(oneOf('y', 'z', 'y', 'z', 'x'))} ${alias}`;
    if (how !== 'CROSS') from += ` ON ${link}${extra}`;
    else if (upTo(3) < 3) conditions.push(link);
    if (how !== 'SEMI' && how !== 'ANTI') aliases.push(alias);
  }
  for (let count = upTo(2); count > 0; count--)
    conditions.push(oneOf(condition, subquery)(aliases));

  const summed = [oneOf(...aliases)];
  const totals = eitherOf(
    () => `count(*), count(${column(summed)}), sum(${column(summed)}), min(${column(summed)})`,
    () => `count(DISTINCT ${column(aliases)}), count(*), max(${column(aliases)})`,
  );
  const rows = `FROM ${from} WHERE ${conditions.join(' AND ') || 'true'}`;
  const select = eitherOf(
    () => `SELECT ${column(aliases)}, ${column(aliases)}, ${column(aliases)} ${rows}`,
    () => `SELECT ${column(aliases)}, ${totals} ${rows} GROUP BY 1`,
    () => `SELECT ${totals} ${rows}`,
  );
  return `WITH twice AS (SELECT DISTINCT a, b, c FROM y) ${select}`;
}

test('optimised and unoptimised plans agree on joins of up to six tables', () => {
  const observed = fc.constantFrom('rows' as const, 'rows' as const, 'partitions' as const);
  const property = fc.asyncProperty(tables, fc.gen(), observed, async (cells, draw, seen) => {
    for (const [i, name] of TABLES.entries()) {
      const table = spark.createDataFrame(cells[i], 'a int, b int, c int');
      const plan = { ...table['plan'], isParallelized: draw(fc.boolean) };
      table['derive'](plan).createOrReplaceTempView(name);
    }
    const query = writeQuery(draw);
    const written = await spark.sql(query);
    const optimized = written['derive'](optimize(written['plan'], seen, 0));
    const sorted = async (df) => (await rowsOf(df)).map(String).sort();
    spark.conf.set('percik.order.asSpark', false);
    const expected = await sorted(written);
    spark.conf.set('percik.order.asSpark', draw(fc.boolean));
    expect(await sorted(optimized), query).toEqual(expected);
  });
  const { SEED = 5, RUNS = 100 } = process.env;
  return fc.assert(property, { seed: Number(SEED), numRuns: Number(RUNS) });
}, 600_000);
