// What an append accepts, and what a view sees, was checked against Spark 4.
import { readFileSync } from 'node:fs';
import { unzipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { ml } from '../../../src/index.ts';
import { useCluster } from '../../support/cluster.ts';
import { expectError, rowsOf } from '../../support/expect.ts';

const spark = await useCluster();
const query = async (text) => rowsOf(await spark.sql(text));
const appending = async (text) => (await spark.sql(text)).write.mode('append');
const count = async (name) => (await spark.table(name)).count();

async function putAll(files) {
  for (const [path, content] of Object.entries(files))
    await spark.fs.put(new Blob([content as BlobPart]), `/${path}`);
}

describe('an append to a table', async () => {
  const ROW = "SELECT 1 i, 's' s, DATE '2020-01-01' d, true b, '1' p";
  await spark.sql(`CREATE TABLE typed PARTITIONED BY (p) AS ${ROW}`);

  test.each([
    ["'1' i, s, d, b, p", 'TYPE_MISMATCH', /"i" is integer.*string/],
    ['true i, s, d, b, p', 'TYPE_MISMATCH', /boolean/],
    ['i, array(1) s, d, b, p', 'TYPE_MISMATCH', /array/],
    ['i, s, d, 1 b, p', 'TYPE_MISMATCH', /"b"/],
    ['i, s, d, b', 'TYPE_MISMATCH', /lack "p"/],
    ['*, 1 z', 'TYPE_MISMATCH', /also have "z"/],
    ['3000000000 i, s, d, b, p', 'INVALID_CAST', /3000000000/],
    ["CAST('NaN' AS double) i, s, d, b, p", 'INVALID_CAST', /NaN/],
  ])('refuses %s', async (items, code, message) => {
    const writer = await appending(`SELECT ${items} FROM (${ROW})`);
    await expectError(() => writer.saveAsTable('typed'), code, message);
    expect(await count('typed')).toBe(1);
  });

  test('refuses other partitioning, another format, and a view', async () => {
    const writer = () => appending(ROW);
    await expectError(
      async () => (await writer()).partitionBy('i').saveAsTable('typed'),
      'INVALID_ARGUMENT',
      /partitioned by \(p\)/,
    );
    await expectError(
      async () => (await writer()).csv('/warehouse/typed'),
      'INVALID_ARGUMENT',
      /parquet files/,
    );
    await spark.sql('CREATE VIEW seen AS SELECT 1');
    await expectError(async () => (await writer()).saveAsTable('seen'), 'TABLE_EXISTS', /view/);
  });

  test('matches columns by name in any case, and casts them', async () => {
    const text = "SELECT 2 P, null b, 1.7D I, 5 s, TIMESTAMP '2020-01-02 03:00:00' d";
    await (await appending(text)).saveAsTable('default.typed');
    expect(await query('SELECT i, s, CAST(d AS string), b, p FROM typed ORDER BY p')).toEqual([
      [1, 's', '2020-01-01', true, '1'],
      [1, '5', '2020-01-02', null, '2'],
    ]);
  });

  test('matches the members of a struct by name', async () => {
    await (await appending('SELECT struct(a, b) s FROM (SELECT 1 a, 2 b)')).saveAsTable('pairs');
    await (await appending('SELECT struct(b, a) s FROM (SELECT 20 a, 10 b)')).saveAsTable('pairs');
    expect(await query('SELECT s.a, s.b FROM pairs ORDER BY 1')).toEqual([
      [1, 2],
      [20, 10],
    ]);
  });

  test('is checked against a write that overtakes it', async () => {
    const writers = await Promise.all(
      ['1 n', '2 N', 'true n'].map((item) => appending(`SELECT ${item}`)),
    );
    const outcomes = await Promise.allSettled(writers.map((writer) => writer.saveAsTable('raced')));
    const accepted = outcomes.filter(({ status }) => status === 'fulfilled').length;
    const table = await spark.table('raced');
    expect(accepted).toBe(table.schema[0].type === 'boolean' ? 1 : 2);
    expect(await table.collect()).toHaveLength(accepted);
  });
});

describe('tables of version 1', async () => {
  await putAll(unzipSync(readFileSync('tests/engine/formats/fixtures/warehouse-1.zip')));

  test.each([
    [
      'sound',
      "3L n, '007' zip",
      [
        [1, '12345'],
        [2, null],
        [3, '007'],
      ],
    ],
    [
      'blanked',
      '4L n, 2026L year',
      [
        [1, 2023],
        [2, 2024],
        [3, 2025],
        [4, 2026],
      ],
    ],
    [
      'twins',
      '3L n, 30L AMOUNT',
      [
        [1, 10],
        [2, 20],
        [3, 30],
      ],
    ],
    ['hollow', '1L n, 2024L year', [[1, 2024]]],
  ])('%s opens whole, and takes an append', async (name, items, rows) => {
    if (rows.length > 1) {
      const before = await query(`SELECT * FROM ${name} ORDER BY n`);
      expect(before.map(String)).toEqual(rows.slice(0, -1).map(String));
    }
    await (await appending(`SELECT ${items}`)).saveAsTable(name);
    expect(await query(`SELECT * FROM ${name} ORDER BY n`)).toEqual(rows);
  });

  test('a view opens, and a table of clashing files names them and can be overwritten', async () => {
    expect(await query('SELECT * FROM firsts')).toEqual([[1]]);
    await expectError(() => spark.table('clashing'), 'TYPE_MISMATCH', /part-00000/);
    await spark.range(2).write.mode('overwrite').saveAsTable('clashing');
    expect(await count('clashing')).toBe(2);
  });
});

test('a table of a later version is left untouched', async () => {
  await putAll({ 'warehouse/later/_percik.json': '{"version":4}' });
  await expectError(
    () => spark.range(1).write.mode('overwrite').saveAsTable('later'),
    'UNSUPPORTED_FORMAT_VERSION',
  );
  await spark.fs.rm('/warehouse/later', { recursive: true });
});

test('views, frames and caches follow their table', async () => {
  await spark.range(3).write.saveAsTable('log');
  await spark.sql('CREATE TEMP VIEW v AS SELECT * FROM log');
  await spark.sql('CREATE TEMP VIEW vv AS SELECT * FROM v');
  const frame = (await spark.table('log')).cache();
  frame.filter('id >= 0').createOrReplaceTempView('fv');
  const counts = async () => [
    await frame.count(),
    await count('v'),
    await count('vv'),
    await count('fv'),
  ];
  expect(await counts()).toEqual([3, 3, 3, 3]);
  await frame.write.mode('append').saveAsTable('log');
  expect(await counts()).toEqual([6, 6, 6, 6]);
  await frame.limit(2).write.mode('overwrite').saveAsTable('log');
  expect(await counts()).toEqual([2, 2, 2, 2]);

  await spark.sql('DROP TABLE log');
  for (const name of ['vv', 'fv']) await expectError(() => count(name), 'UNKNOWN_TABLE', /"log"/);
  await spark.sql('CREATE TABLE log AS SELECT 1 x, 5L id');
  expect(await query('SELECT * FROM vv')).toEqual([[5]]);
  await spark.sql('CREATE OR REPLACE TEMP VIEW v AS SELECT 7L id');
  expect(await query('SELECT * FROM vv')).toEqual([[7]]);
  await spark.sql('CREATE OR REPLACE TEMP VIEW v AS SELECT id + 1 id FROM vv');
  expect(await query('SELECT * FROM vv')).toEqual([[8]]);
});

test('an append to a folder follows its partitioning, case and dialect', async () => {
  await (await appending("SELECT 1 Amount, 'a' k")).partitionBy('k').parquet('/grown');
  await (await appending("SELECT 'b' K, 2.5D amount, true extra")).parquet('/grown');
  expect(await query('SELECT * FROM parquet.`/grown` ORDER BY k')).toEqual([
    [1, null, 'a'],
    [2.5, true, 'b'],
  ]);
  await expectError(
    async () => (await appending("SELECT true amount, 'c' k")).parquet('/grown'),
    'TYPE_MISMATCH',
  );

  await (await appending("SELECT 'x' a, 'y' b")).csv('/lines', { header: true, sep: ';' });
  await (await appending("SELECT 'w' b, 'z' a")).csv('/lines');
  expect(await query('SELECT * FROM csv.`/lines` ORDER BY a')).toEqual([
    ['x', 'y'],
    ['z', 'w'],
  ]);
  await expectError(
    async () => (await appending("SELECT 'w' b, 'z' a")).csv('/lines', { sep: ',' }),
    'INVALID_ARGUMENT',
    /sep ";"/,
  );
  expect(await spark.fs.shell('hdfs dfs -cat /lines/*')).not.toMatch(/version/);
});

test.each([
  [
    'text without a header',
    ['a,b\nc,d\n', 'e,f\n'],
    [
      ['a', 'b'],
      ['c', 'd'],
      ['e', 'f'],
    ],
  ],
  [
    'text with a header',
    ['x,y\n', 'x,y\na,b\n', 'x,y\n,\n'],
    [
      [null, null],
      ['a', 'b'],
    ],
  ],
  [
    'a part of nulls',
    [',\n', '1,"a \\"q\\", b"\n', '2,"l1\nl2"\n'],
    [
      [null, null],
      [1, 'a "q", b'],
      [2, 'l1\nl2'],
    ],
  ],
  [
    'rows that look like notes',
    ['# a,\n1,2\n3,4\n5,6\nTotal,12\n', '7,8\n'],
    [
      ['# a', null],
      ['1', 2],
      ['3', 4],
      ['5', 6],
      ['7', 8],
      ['Total', 12],
    ],
  ],
])("Spark's CSV parts read as one table: %s", async (name, parts, rows) => {
  const path = (i) => `${name}/part-0000${i}-c6afbe7b-5963-438e-942e-b41d5340701c-c000.csv`;
  await putAll(Object.fromEntries(parts.map((text, i) => [path(i), text])));
  const table = await spark.read.csv(`/${name}`);
  expect(await rowsOf(table.orderBy(table.columns[0]))).toEqual(rows);
});

test('options are obeyed or refused', async () => {
  const table = await spark.sql("SELECT 1 a, 2 b, repeat('x', 3000) c");
  expect(await (await table.select('a').write.csvBlob({ header: 'false' as never })).text()).toBe(
    '1\n',
  );
  for (const refused of [
    () => table.write.csv('/no', { header: 'yes' as never }),
    () => table.write.csvBlob({ partitionBy: 'a' } as never),
    () => table.write.partitionBy('a', 'A').parquet('/no'),
    () => table.write.saveAsTable('no', { format: 'cvs' }),
    () => spark.sql('SELECT 1', { arguments: [] } as never),
    () => spark.catalog.listTables('default', 1 as never),
  ])
    await expectError(refused, 'INVALID_ARGUMENT');
  await expectError(() => table.write.partitionBy('c').parquet('/no'), 'LIMIT_EXCEEDED', /"c"/);
  expect(await spark.fs.exists('/no')).toBe(false);
});

test('nested values, vectors, bytes and bare nulls are kept, or written as text', async () => {
  const table = spark
    .createDataFrame([{ v: ml.Vectors.dense([1, 2]), list: [1, null], pair: { a: 'x' } }])
    .selectExpr('*', "CAST('ab' AS binary) bytes", 'null nothing', 'array(null) nothings');
  const [row] = await rowsOf(table);
  for (const mode of ['error', 'append'] as const) await table.write.mode(mode).saveAsTable('rich');
  expect(await rowsOf(await spark.table('rich'))).toEqual([row, row]);
  await table.write.json('/rich.json');
  expect(await rowsOf(await spark.read.json('/rich.json'))).toEqual([
    ['[1.0,2.0]', [1, null], { a: 'x' }, 'YWI=', null, [null]],
  ]);
  await table.write.csv('/rich.csv');
  expect(await rowsOf(await spark.read.csv('/rich.csv'))).toEqual([
    ['[1.0,2.0]', '[1, null]', '{x}', new TextEncoder().encode('ab'), null, '[null]'],
  ]);
});

test('CSV folders of several dialects read together, and given options win', async () => {
  const table = await spark.sql("SELECT '1' a, DATE '2024-03-04' d UNION ALL SELECT null, null");
  await table.write.csv('/commas', { header: true });
  await table.write.csv('/bars', { header: true, sep: '|' });
  await table.write.csv('/days', { dateFormat: 'dd/MM/yyyy' });
  expect(await (await spark.read.csv(['/commas', '/bars'])).count()).toBe(4);
  expect(await rowsOf(await spark.read.csv('/days'))).toContainEqual(['1', new Date('2024-03-04')]);
  const inferred = await spark.read.csv('/bars', { inferSchema: true });
  expect([inferred.schema[0].type, await inferred.count()]).toEqual(['integer', 2]);
});
