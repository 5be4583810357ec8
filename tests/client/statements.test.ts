// The rows and refusals here were checked against Spark 4.3, but for Hive's text tables.
import { readFileSync } from 'node:fs';
import { unzipSync } from 'fflate';
import { beforeEach, describe, expect, test } from 'vitest';
import { functions as F, toPySpark } from '../../src/index.ts';
import { useCluster, withSettings } from '../support/cluster.ts';
import { expectError, rowsOf } from '../support/expect.ts';

const spark = await useCluster({ executors: 1 });
const { catalog, conf, fs } = spark;
const put = (path, text) => fs.put(new Blob([text]), path);

/** Runs statements in turn, and gives the rows of the last as sorted lines. */
async function run(...statements) {
  let result;
  for (const statement of statements) result = await spark.sql(statement);
  return (await rowsOf(result)).map((row) => row.map(String).join('|')).sort();
}

beforeEach(async () => {
  await fs.rm('/', { recursive: true });
  await catalog.setCurrentDatabase('default');
  for (const { name } of await catalog.listTables()) catalog.dropTempView(name);
});

describe('INSERT', () => {
  beforeEach(() =>
    run(
      'CREATE TABLE t (a INT, p STRING, b VARCHAR(3), d INT DEFAULT 5) PARTITIONED BY (p)',
      "INSERT INTO t VALUES (1.7, 'x', DEFAULT, 'one'), (2, NULL, 0, 'two')",
    ),
  );
  const FIRST = ['1|x|5|one', '2|null|0|two'];

  test('fills columns by position, by a list and by name', async () => {
    await run(
      "INSERT INTO t PARTITION (p = 'one') VALUES (3, 4, 5)",
      "INSERT INTO t (p, a) SELECT 'two', 4",
      'INSERT INTO t BY NAME SELECT 6 d, 5 A',
      "WITH w AS (SELECT 6 n) INSERT INTO TABLE t SELECT n, 'w', n, 'w' FROM w",
    );
    expect(await run('SELECT * FROM t')).toEqual([
      ...FIRST,
      '3|4|5|one',
      '4|null|5|two',
      '5|null|6|null',
      '6|w|6|w',
    ]);
    expect(await run("SHOW PARTITIONS t PARTITION (p = 'w')")).toEqual(['p=w']);
  });

  test('stores nothing when it is refused', async () => {
    for (const [rest, code] of [
      ["VALUES ('1', 'x', 1, 'one')", 'TYPE_MISMATCH'],
      ["VALUES (1e20, 'x', 1, 'one')", 'INVALID_CAST'],
      ["VALUES (1, 'long', 1, 'one')", 'INVALID_CAST'],
      ['VALUES (1)', 'INVALID_QUERY'],
      ['(z) VALUES (1)', 'UNKNOWN_COLUMN'],
      ["PARTITION (a = 1) VALUES ('x', 1, 'one')", 'UNKNOWN_COLUMN'],
    ])
      await expectError(() => run(`INSERT OVERWRITE t ${rest}`), code);
    expect(await run('SELECT * FROM t')).toEqual(FIRST);
  });

  test('overwrites one partition, those that it writes, or all', async () => {
    await run("INSERT OVERWRITE t PARTITION (p = 'one') SELECT a + 10, b, d FROM t WHERE a = 1");
    expect(await run('SELECT a FROM t')).toEqual(['11', '2']);
    await withSettings(spark, { 'spark.sql.sources.partitionOverwriteMode': 'dynamic' }, () =>
      run("INSERT OVERWRITE t VALUES (3, '', 0, 'two')"),
    );
    expect(await run('SELECT a FROM t')).toEqual(['11', '3']);
    expect(await run("ALTER TABLE t DROP PARTITION (p = 'two')", 'SELECT a FROM t')).toEqual([
      '11',
    ]);
    await (await spark.sql("SELECT 4, '', 0, 'new'")).write.insertInto('t', true);
    expect(await run('SELECT a FROM t')).toEqual(['4']);
    expect(await run('TRUNCATE TABLE t', 'SELECT * FROM t')).toEqual([]);
  });

  test('fills an added column, which a view made before the insert sees', async () => {
    await run('ALTER TABLE t ADD COLUMNS (e DOUBLE)', 'CREATE TEMP VIEW v AS SELECT a, e FROM t');
    await run("INSERT INTO t VALUES (3, '', 0, 2.5, 'one')");
    expect(await run('SELECT * FROM v')).toEqual(['1|null', '2|null', '3|2.5']);
  });

  test('keeps every row of statements that run at once', async () => {
    await Promise.all([3, 4, 5].map((a) => run(`INSERT INTO t (a) VALUES (${a})`)));
    expect(await run('SELECT a FROM t')).toEqual(['1', '2', '3', '4', '5']);
  });
});

describe('tables', () => {
  test.each([
    "csv OPTIONS (header true, delimiter ';')",
    'csv',
    "json OPTIONS (dateFormat 'dd/MM/yyyy')",
  ])('USING %s keeps its types', async (format) => {
    await run(
      `CREATE TABLE t (s STRING, m DECIMAL(5, 2), d DATE) USING ${format}`,
      `INSERT INTO t VALUES ('a;b, "c"', 1.5, DATE '2020-01-02'), ('007', NULL, NULL)`,
    );
    expect(await run('SELECT s, string(m), string(d) FROM t')).toEqual([
      '007|null|null',
      'a;b, "c"|1.50|2020-01-02',
    ]);
  });

  test('an external table follows its folder, and leaves it when dropped', async () => {
    await put('/in/a.csv', 'n,s\n1,a\n');
    await run("CREATE TABLE t USING csv OPTIONS (path '/in', header 'true', inferschema 'true')");
    await put('/in/b.csv', 'n,s\n2,b\n');
    expect(await run("INSERT INTO t VALUES (3, 'c')", 'SELECT n + 1, s FROM t')).toEqual([
      '2|a',
      '3|b',
      '4|c',
    ]);
    expect(await catalog.getTable('t')).toMatchObject({ tableType: 'EXTERNAL' });
    await expectError(() => run('TRUNCATE TABLE t'), 'INVALID_QUERY', /not its own/);
    await run(
      'DROP TABLE t',
      "CREATE TEMP VIEW v (x INT, y STRING) USING csv OPTIONS (path '/in', header true)",
    );
    expect(await run('SELECT x FROM v')).toEqual(['1', '2', '3']);
  });

  test('one that is made with detection off reads as Spark does, in every session', async () => {
    await put('/in.csv', 'n,pay\n1, \n2,3.5\n');
    await withSettings(spark, { 'percik.read.detect': false }, () =>
      run("CREATE TABLE t USING csv OPTIONS (path '/in.csv', header true, inferSchema true)"),
    );
    expect(await run('SELECT * FROM t')).toEqual(['1| ', '2|3.5']);
  });

  test('saveAsTable takes a format, its options and a path', async () => {
    const rows = await spark.sql("SELECT 1 n, '007' zip");
    await rows.write.format('csv').option('compression', 'gzip').saveAsTable('packed');
    await rows.write.option('path', '/out').partitionBy('zip').saveAsTable('outside');
    for (const name of ['packed', 'outside'])
      expect(await run(`INSERT INTO ${name} VALUES (2, '8')`, `TABLE ${name}`)).toEqual([
        '1|007',
        '2|8',
      ]);
    expect(await fs.glob('/warehouse/packed/*.csv.gz')).toHaveLength(2);
    expect(await fs.exists('/out/zip=8')).toBe(true);
  });

  test("Hive's text has no quotes, and \\N is null", async () => {
    await put('/staff.txt', 'id\tname\n1\t"Ann\n2\t\\N\n');
    await run(
      String.raw`CREATE TABLE t (id INT, name STRING) PARTITIONED BY (year INT)
        ROW FORMAT DELIMITED FIELDS TERMINATED BY '\t' STORED AS TEXTFILE
        TBLPROPERTIES ('skip.header.line.count' = '1')`,
      "LOAD DATA LOCAL INPATH '/staff.txt' INTO TABLE t PARTITION (year = 2024)",
    );
    expect(await run('SELECT * FROM t')).toEqual(['1|"Ann|2024', '2|null|2024']);
  });

  test('SHOW CREATE TABLE gives a statement that makes the same table', async () => {
    await run(String.raw`CREATE TABLE t (${'`a b`'} CHAR(2) DEFAULT 'x' COMMENT 'it\'s', s STRUCT<Up: INT>, p DATE)
      USING json PARTITIONED BY (p) COMMENT 'all' TBLPROPERTIES (k = 'v')`);
    const [statement] = await run('SHOW CREATE TABLE t');
    const described = await run('DESCRIBE EXTENDED t');
    expect(described).toEqual(
      expect.arrayContaining(["a b|char(2)|it's", 'Comment|all|', 'Provider|json|']),
    );
    expect(await run('DROP TABLE t', statement, 'DESCRIBE EXTENDED t')).toEqual(described);
  });

  test('tables of the earlier versions take inserts and changes', async () => {
    const stored = unzipSync(readFileSync('tests/engine/formats/fixtures/warehouse-1.zip'));
    for (const [path, bytes] of Object.entries(stored)) await put(`/${path}`, bytes);
    await run(
      "INSERT OVERWRITE sound PARTITION (zip = '12345') VALUES (7)",
      'ALTER TABLE sound ADD COLUMN s STRING',
    );
    expect(await run('SELECT * FROM sound')).toEqual(['2|null|null', '7|null|12345']);
    await spark.range(1).write.saveAsTable('second');
    await run("ALTER TABLE second SET TBLPROPERTIES ('k' = 'v')", 'INSERT INTO second VALUES (5)');
    expect(await run('SELECT * FROM second')).toEqual(['0', '5']);
  });
});

describe('databases', () => {
  beforeEach(() =>
    run(
      "CREATE DATABASE shop COMMENT 'sales'",
      'CREATE TABLE t AS SELECT 1 n',
      'USE shop',
      'CREATE TABLE t AS SELECT 2 n',
      'CREATE VIEW v (m) AS SELECT * FROM t',
    ),
  );

  test('keep tables of one name apart', async () => {
    expect(
      await run('SELECT default.t.n, shop.t.n + 0, current_database() FROM default.t, shop.t'),
    ).toEqual(['1|2|shop']);
    await spark.range(1).write.saveAsTable('ids');
    await run('USE default', 'ALTER TABLE shop.ids RENAME TO keys');
    expect(await run('SHOW TABLES IN shop')).toEqual([
      'shop|keys|false',
      'shop|t|false',
      'shop|v|false',
    ]);
    expect(await run('SELECT v.m FROM shop.v')).toEqual(['2']);
    expect(await catalog.tableExists('keys', 'shop')).toBe(true);
    expect(await catalog.listFiles()).toEqual([]);
    await expectError(() => spark.table('keys'), 'UNKNOWN_TABLE', /"shop.keys"/);
  });

  test('are dropped only when empty or with CASCADE, and come back from a backup', async () => {
    const backup = await new Response(await fs.backup()).blob();
    await expectError(() => run('CREATE SCHEMA shop'), 'DATABASE_EXISTS');
    await expectError(() => run('DROP DATABASE shop'), 'INVALID_QUERY', /CASCADE/);
    expect(await run('DROP DATABASE shop CASCADE', 'SHOW DATABASES')).toEqual(['default']);
    await expectError(() => run('SELECT * FROM shop.t'), 'UNKNOWN_DATABASE');
    await fs.restore(backup, { replace: true });
    expect(await run('SELECT * FROM shop.v')).toEqual(['2']);
    expect(await catalog.getDatabase('shop')).toMatchObject({ description: 'sales' });
  });
});

test('a global temporary view is in global_temp', async () => {
  spark.range(1).createGlobalTempView('g');
  await expectError(() => run('CREATE GLOBAL TEMP VIEW g AS SELECT 1'), 'TABLE_EXISTS');
  expect(await run('SELECT g.id FROM global_temp.g')).toEqual(['0']);
  expect(await run('SHOW TABLES')).toEqual([]);
  expect(await run('SHOW TABLES IN global_temp')).toEqual(['global_temp|g|true']);
  expect(catalog.dropGlobalTempView('g')).toBe(true);
});

test('a cached table is read from memory, and sees an insert', async () => {
  await run('CREATE TABLE t AS SELECT 1 n', 'CACHE TABLE t', 'CACHE LAZY TABLE c AS SELECT 5');
  expect((await run('EXPLAIN SELECT * FROM t'))[0]).toMatch(/InMemoryTableScan/);
  expect(await run('INSERT INTO t VALUES (2)', 'SELECT * FROM t')).toEqual(['1', '2']);
  await run('UNCACHE TABLE t');
  expect([await catalog.isCached('t'), await catalog.isCached('c')]).toEqual([false, true]);
  await run('CLEAR CACHE');
  expect(await catalog.isCached('c')).toBe(false);
  expect((await spark.cluster.caches()).filter(({ pinned }) => pinned)).toEqual([]);
});

test('functions of the session serve SQL and F.expr, but no stored view', async () => {
  spark.udf.register('twice', (n: number) => n * 2, 'int');
  await run('CREATE TEMPORARY FUNCTION area(w INT, h INT DEFAULT 2) RETURNS DOUBLE RETURN w * h');
  const table = await spark.sql("SELECT TWICE(4), area(1), area('3', twice(2))");
  expect(await table.collect()).toEqual([{ 'twice(4)': 8, 'area(1)': 2, 'area(3, twice(2))': 12 }]);
  expect(await rowsOf(spark.range(2).select(F.expr('twice(id)')))).toEqual([[0], [2]]);
  await expectError(() => toPySpark({ results: { table } }), 'UNTRANSLATABLE', /"twice"/);
  await expectError(
    () => run('CREATE VIEW v AS SELECT twice(1)'),
    'INVALID_QUERY',
    /temporary function/,
  );
  await expectError(() => run('SELECT area()'), 'INVALID_QUERY', /area\(w INT, h INT\)/);
  expect(await run('DROP TEMPORARY FUNCTION area', 'SHOW USER FUNCTIONS')).toEqual(['twice']);
});

describe('settings', () => {
  test('those that only tune are kept, and those that would change answers are refused', async () => {
    expect(await run('SET spark.executor.memory = 4g;')).toEqual(['spark.executor.memory|4g']);
    expect(conf.get('spark.executor.memory')).toBe('4g');
    await run('RESET');
    expect(conf.get('spark.executor.memory', null)).toBe(null);
    conf.set('spark.sql.caseSensitive', false);
    for (const key of ['spark.sql.caseSensitive', 'spark.sql.legacy.allowHashOnMapType'])
      await expectError(() => conf.set(key, true), 'UNSUPPORTED_FEATURE', new RegExp(key));
  });

  test('shuffle.partitions shows only without adaptive execution', async () => {
    const groups = spark.range(100).groupBy(F.col('id').mod(7)).count();
    const partitions = (adaptive) =>
      withSettings(
        spark,
        { 'spark.sql.shuffle.partitions': 5, 'spark.sql.adaptive.enabled': adaptive },
        () => groups.getNumPartitions(),
      );
    expect([await partitions(true), await partitions(false)]).toEqual([1, 5]);
  });

  test('a broadcast threshold of -1 makes a join shuffle', async () => {
    const explain = () => run('EXPLAIN SELECT * FROM range(3) a JOIN range(3) b USING (id)');
    const [shuffled] = await withSettings(
      spark,
      { 'spark.sql.autoBroadcastJoinThreshold': -1 },
      explain,
    );
    expect([shuffled, ...(await explain())].map((plan) => plan.includes('Broadcast'))).toEqual([
      false,
      true,
    ]);
  });
});

test.each([
  ['UPDATE t SET a = 1', 'UPDATE'],
  ['-- first\nmerge into t USING u ON true', 'MERGE'],
  ['DECLARE x INT', 'DECLARE'],
  ['ALTER TABLE t DROP COLUMN a', 'ALTER TABLE … DROP COLUMN'],
  ['CREATE TABLE t (a INT PRIMARY KEY)', 'PRIMARY KEY'],
])('%s is named as missing', (statement, name) =>
  expectError(
    () => run(statement),
    'UNSUPPORTED_FEATURE',
    new RegExp(`^Percik does not have ${name}`),
  ),
);
