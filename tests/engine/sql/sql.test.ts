import fc from 'fast-check';
import { expect, test } from 'vitest';
import { functions as F } from '../../../src/index.ts';
import { programsOf } from '../../spark/programs.js';
import * as tables from '../../spark/tables.js';
import { useCluster } from '../../support/cluster.ts';
import { expectError, rowsOf } from '../../support/expect.ts';

const spark = await useCluster();
const run = async (text) => rowsOf(await spark.sql(text));
for (const [name, make] of Object.entries(tables))
  if (typeof make === 'function' && make !== tables.prepared)
    make(spark).createOrReplaceTempView(name);

test('a syntax error points at the place', async () => {
  const error = await spark
    .sql('SELECT id,\n  name FROM people WHERE AND age')
    .catch((thrown) => thrown);
  expect(error.message.split('\n')).toEqual([
    'Syntax error at line 2, column 26: expected an expression, but found AND.',
    '  name FROM people WHERE AND age',
    '                         ^^^',
  ]);
});

test.each([
  ["SELECT 'open", /quote is never closed/],
  ['SELECT 1; SELECT 2', /one statement/],
  ['SELECT CAST(1 AS intt)', /Did you mean "int"/],
])('bad SQL is refused (%#)', (text, message) =>
  expectError(() => spark.sql(text), 'SYNTAX_ERROR', message),
);

test.each([
  [`SELECT ${'('.repeat(5000)}1${')'.repeat(5000)}`, /nested more than 100 deep/],
  [`SELECT ${'NOT '.repeat(5000)}true`, /nested more than 100 deep/],
  [`SELECT ${'1+'.repeat(10_001)}1`, /nested more than 10,000 deep/],
  [`SELECT 1 FROM t${', t'.repeat(1000)}`, /more than 1000 tables/],
])('SQL past a limit is refused (%#)', (text, message) =>
  expectError(() => spark.sql(text), 'LIMIT_EXCEEDED', message),
);

test('precedence agrees with full brackets', () => {
  const LEVELS = { OR: 1, AND: 2, '<': 4, '=': 4, '+': 5, '-': 5, '*': 6, '%': 6 };
  const node = (left, operators, right) => fc.tuple(left, fc.constantFrom(...operators), right);
  const { truth } = fc.letrec((tie) => ({
    number: fc.oneof(
      { maxDepth: 4 },
      fc.integer({ min: -9, max: 9 }),
      node(tie('number'), '+-*%', tie('number')),
    ),
    truth: fc.oneof(
      { maxDepth: 3 },
      node(tie('number'), '<=', tie('number')),
      node(tie('truth'), ['AND', 'OR'], tie('truth')),
    ),
  }));
  const print = (tree, isFull, least = 0) => {
    if (!Array.isArray(tree)) return String(tree);
    const level = LEVELS[tree[1]];
    const text = `${print(tree[0], isFull, level)} ${tree[1]} ${print(tree[2], isFull, level + 1)}`;
    return isFull || level < least ? `(${text})` : text;
  };
  fc.assert(
    fc.property(
      truth,
      (tree) =>
        void expect(String(F.expr(print(tree, false)))).toBe(`Column<'${print(tree, true)}'>`),
    ),
    { seed: 2, numRuns: 300 },
  );
});

test('any text can be a literal or a name', () =>
  fc.assert(
    fc.asyncProperty(
      fc.string({ unit: fc.constantFrom(...'\'"`\\.;-/* a\né😀'), minLength: 1 }),
      async (text) => {
        const [literal, name] = [
          `'${text.replace(/['\\]/g, '\\$&')}'`,
          `\`${text.replaceAll('`', '``')}\``,
        ];
        expect(
          await (
            await spark.sql(`SELECT t.${name} FROM (SELECT ${literal} AS ${name}) t`)
          ).collect(),
        ).toEqual([{ [text]: text }]);
      },
    ),
    { seed: 2, numRuns: 100 },
  ));

test('a mutated query ends in rows or a coded error', async () => {
  const queries = (await programsOf('sql')).map(({ name }) => name.match(/\w+|'[^']*'|\S/g));
  const edit = fc.tuple(
    fc.nat(),
    fc.nat(2),
    fc.subarray([...new Set(queries.flat())], { maxLength: 1 }),
  );
  const property = fc.asyncProperty(
    fc.constantFrom(...queries),
    fc.array(edit, { minLength: 1, maxLength: 2 }),
    async (tokens, edits) => {
      const text = edits
        .reduce(
          (all, [place, cut, added]) => all.toSpliced(place % all.length, cut, ...added),
          tokens,
        )
        .join(' ');
      const outcome = await run(text).then(
        () => 'ROWS',
        (error) =>
          error.code && error.code !== 'INTERNAL' ? error.code : `${text}\n${error.stack}`,
      );
      expect(outcome).toMatch(/^[A-Z_]+$/);
    },
  );
  await fc.assert(property, { seed: Number(process.env.SEED ?? 2), numRuns: 3000 });
});

test('tables and views are stored, listed and dropped', async () => {
  await run(
    'CREATE TABLE Staff USING parquet PARTITIONED BY (team) AS SELECT team, name FROM people WHERE id < 4',
  );
  await run("CREATE VIEW ayus AS SELECT * FROM staff WHERE name ILIKE 'ayu'");
  await spark
    .createDataFrame([[30, 'AYU']], 'team int, name string')
    .write.mode('append')
    .partitionBy('team')
    .saveAsTable('staff');
  expect(await run('SELECT * FROM default.ayus ORDER BY name')).toEqual([
    ['AYU', 30],
    ['Ayu', 10],
    ['ayu', 10],
  ]);
  expect((await run('SHOW TABLES')).slice(0, 3)).toEqual([
    ['default', 'ayus', false],
    ['default', 'staff', false],
    ['', 'lists', true],
  ]);
  expect(await run('DESCRIBE staff')).toEqual([
    ['name', 'string', null],
    ['team', 'int', null],
  ]);
  expect((await run('EXPLAIN SELECT name FROM ayus'))[0][0]).toMatch(
    /Scan parquet \/warehouse\/staff \[name\]/,
  );

  await expectError(() => run('CREATE TABLE staff AS SELECT 1'), 'TABLE_EXISTS');
  await expectError(
    () => run('CREATE VIEW v AS SELECT * FROM people'),
    'INVALID_QUERY',
    /temporary view "people"/,
  );
  await expectError(
    () => run('CREATE OR REPLACE VIEW ayus AS SELECT * FROM ayus'),
    'INVALID_QUERY',
    /defined by itself/,
  );
  await expectError(
    () => run('CREATE TABLE `../data` AS SELECT 1'),
    'INVALID_ARGUMENT',
    /letters, digits/,
  );
  await expectError(() => run('DROP VIEW staff'), 'INVALID_QUERY', /DROP TABLE/);
  await run('CREATE TABLE IF NOT EXISTS staff AS SELECT 1');
  expect(await (await spark.table('STAFF')).count()).toBe(4);

  for (const text of ['DROP VIEW ayus', 'DROP TABLE staff', 'DROP TABLE IF EXISTS staff'])
    await run(text);
  await expectError(() => run('SELECT * FROM staff'), 'UNKNOWN_TABLE', /"staff"/);
  expect(await spark.fs.ls('/warehouse')).toEqual([]);
});

test('a file can be queried in place', async () => {
  await spark.fs.put(new Blob(['a;b\n1;2\n']), '/data/ab.csv');
  expect(await run('SELECT a + b FROM csv.`/data/ab.csv`')).toEqual([[3]]);
});
