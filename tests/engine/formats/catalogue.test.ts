import { readFileSync } from 'node:fs';
import { beforeEach, describe, expect, test } from 'vitest';
import { toPySpark } from '../../../src/index.ts';
import { nameControlsInMessages } from '../../../src/ui/data/import-options.ts';
import { useCluster } from '../../support/cluster.ts';

const spark = await useCluster();
/** A client that is set up as the app's pages are. */
const app = await useCluster({ executors: 1 });
app.catalog.showFiles({
  paths: ['/samples/pets.csv'],
  store: async (path) => (await app.fs.exists(path)) || put(path, 'legs\n4\n2\n', app),
});
nameControlsInMessages(app as never);

const DAYS = 'day,n\n04/09/2023,1\n05/06/2023,2\n';
const [DAY_FIRST, MONTH_FIRST] = ['2023-09-04', '2023-04-09'];

const put = (path, text, on = spark) => on.fs.put(new Blob([text]), path, { overwrite: true });
const rows = async (query, on = spark) => (await on.sql(query)).collect();
const values = async (query, on = spark) => (await rows(query, on)).flatMap(Object.values);
const names = async () =>
  Object.fromEntries((await spark.catalog.listFiles()).map(({ path, sqlName }) => [path, sqlName]));
const firstDay = async (opening) =>
  (await (await opening).selectExpr('cast(day AS string) AS day').collect())[0].day;

async function putDays(path) {
  await put(path, DAYS);
  await spark.catalog.setReadOptions(path, { dayFirst: true });
}

beforeEach(async () => {
  for (const each of [spark, app]) {
    await each.fs.rm('/', { recursive: true });
    each.catalog.dropTempView('v');
  }
});

describe('names', () => {
  test('each file and folder of parts has its own, whatever comes or goes', async () => {
    await put('/data/sales.csv', 'n\n1\n');
    await names();
    await put('/data/sales.json', '{"n":2}\n');
    await put('/2023/sales.csv', 'n\n3\n');
    for (const path of ['/data/My visits #1.csv', '/left.csv', '/order.csv', '/data/_raw.csv'])
      await put(path, 'n\n4\n');
    for (const path of ['/a.ipynb', '/m.percik', '/.percik/x.json', '/jobs/_state.json'])
      await put(path, '{}');
    await spark.range(3).write.csv('/out/result');
    const expected = {
      '/data/sales.csv': 'sales',
      '/data/sales.json': 'sales_json',
      '/2023/sales.csv': 't_2023_sales',
      '/data/My visits #1.csv': 'my_visits_1',
      '/left.csv': '`left`',
      '/order.csv': 't_order',
      '/data/_raw.csv': 'raw',
      '/out/result': 'result',
    };
    expect(await names()).toEqual(expected);
    const all = 'SELECT * FROM Sales, sales_json, t_2023_sales, `left`';
    expect((await (await spark.sql(all)).toDF(['a', 'b', 'c', 'd']).collect())[0]).toEqual({
      a: 1,
      b: 2,
      c: 3,
      d: 4,
    });
    expect(
      (await spark.catalog.listFiles()).find(({ name }) => name === 'sales_json')?.clash,
    ).toEqual({ name: 'sales', holder: '/data/sales.csv' });

    await spark.fs.rm('/data/sales.csv');
    await put('/data/sales.json', '{"n":5}\n');
    await spark.fs.restore(await spark.fs.backup(), { replace: true });
    const { '/data/sales.csv': gone, ...others } = expected;
    expect(await names()).toEqual(others);
    expect(await values('SELECT * FROM sales_json')).toEqual([5]);
    await expect(spark.table('sales')).rejects.toMatchObject({ code: 'UNKNOWN_TABLE' });
  });

  test('a name lasts through a move, and ends with a rename, for views too', async () => {
    await put('/data/sales.csv', 'n\n1\n');
    await spark.sql('CREATE TEMP VIEW v AS SELECT * FROM sales');
    await spark.fs.mv('/data', '/moved');
    await spark.fs.cp('/moved', '/copy');
    expect(await names()).toEqual({ '/moved/sales.csv': 'sales', '/copy/sales.csv': 'copy_sales' });
    await put('/moved/sales.csv', 'n\n2\n');
    expect(await values('SELECT * FROM v')).toEqual([2]);
    await spark.fs.mv('/moved/sales.csv', '/moved/kept.csv');
    for (const name of ['sales', 'v'])
      await expect(spark.table(name)).rejects.toThrow('renamed to /moved/kept.csv. Use "kept"');
  });

  test("a program's tables are what they would be without the files", async () => {
    await put('/data/sales.csv', 'n\n7\n');
    await names();
    expect(await spark.catalog.listTables()).toEqual([]);
    expect(await rows('SHOW TABLES')).toEqual([]);
    expect(await spark.catalog.tableExists('sales')).toBe(false);
    await expect(spark.sql('DROP TABLE sales')).rejects.toThrow('means the file /data/sales.csv');
    await spark.sql('DROP TABLE IF EXISTS sales');
    await spark.range(1).write.saveAsTable('sales');
    expect((await spark.table('sales')).warnings).toEqual([]);
    expect(await values('SELECT * FROM sales')).toEqual([0]);
    expect(await values('SELECT sales.n FROM files.sales')).toEqual([7]);
    expect((await spark.table('files.sales')).columns).toEqual(['n']);
    await put('/more/sales.tsv', 'n\n8\n');
    expect(await names()).toEqual({
      '/data/sales.csv': 'files.sales',
      '/more/sales.tsv': 'sales_tsv',
    });
  });

  test('a damaged table keeps no file from being listed or read', async () => {
    await put('/warehouse/t/_percik.json', '{', app);
    await put('/a.csv', 'n\n1\n', app);
    expect(await app.catalog.listFiles()).toMatchObject([{ name: 'a' }]);
    expect(await app.columnsByName()).toEqual({ a: ['n'], pets: [], t: [] });
  });

  test('the app lists files, stores samples as they are named, and tells of a hidden file', async () => {
    expect(await app.columnsByName()).toEqual({ pets: [] });
    expect(await values('SHOW TABLES', app)).toEqual(['files', 'pets', false]);
    expect(await values('SELECT sum(legs) FROM pets', app)).toEqual([6]);
    await app.fs.rm('/samples/pets.csv');
    expect(await values('SELECT sum(legs) FROM csv.`/samples/pets.csv`', app)).toEqual([6]);
    expect(await values('SHOW TABLES', app)).toEqual(['files', 'pets', false]);
    expect(await app.columnsByName()).toEqual({ pets: ['legs'] });
    const told =
      '"pets" means a saved table, and not the file /samples/pets.csv. For the file, write files.pets.';
    expect((await app.sql('CREATE TABLE pets AS SELECT 1 AS n')).warnings).toEqual([told]);
    expect((await app.sql('SELECT * FROM pets')).warnings).toEqual([told]);
  });
});

describe('kept options', () => {
  test('hold in every way of reading, beneath those that are given', async () => {
    await putDays('/data/days.csv');
    for (const opening of [
      () => spark.read.load('/data/days.csv'),
      () => spark.read.csv('/data/*.csv', { header: true, dayFirst: undefined }),
      () => spark.table('days'),
      () => spark.sql('SELECT * FROM csv.`/data/days.csv`'),
    ])
      expect(await firstDay(opening())).toBe(DAY_FIRST);
    expect(await firstDay(spark.read.load('/data/days.csv', { dayFirst: false }))).toBe(
      MONTH_FIRST,
    );
    expect(await (await spark.read.text('/data/days.csv')).count()).toBe(3);
    const { files } = await toPySpark({ results: { days: await spark.table('days') } });
    const script = Object.keys(files).find((name) => name.endsWith('.py')) as string;
    expect(await new Response(files[script]).text()).toContain('d/M/yyyy');

    await spark.sql('CREATE TEMP VIEW v AS SELECT * FROM csv.`/data/days.csv`');
    await spark.catalog.setReadOptions('/data/days.csv', { headerRows: 1 });
    for (const name of ['days', 'v']) expect(await firstDay(spark.table(name))).toBe(MONTH_FIRST);
    expect(await (await spark.read.csv('/data/days.csv', { header: false })).count()).toBe(3);
  });

  test('follow moves, copies and backups, and not a path', async () => {
    await putDays('/data/days.csv');
    await put('/taken.csv', 'x\n1\n');
    for (const line of ['-mv /data /a', '-cp /a /b', '-cp -f /b/days.csv /taken.csv'])
      expect(await spark.fs.shell(`hdfs dfs ${line}`)).toBe('');
    await spark.fs.restore(await spark.fs.backup(), { replace: true });
    for (const path of ['/a/days.csv', '/b/days.csv', '/taken.csv'])
      expect(await firstDay(spark.read.load(path))).toBe(DAY_FIRST);
    for (const path of ['/data/days.csv', '/a/days.csv']) {
      await put(path, DAYS);
      expect(await firstDay(spark.read.load(path))).toBe(MONTH_FIRST);
    }
    expect((await spark.read.load('/{a,b}/days.csv')).warnings[0]).toMatch('in different ways');
  });

  test('of version 1 come out of an old backup', async () => {
    const backup = readFileSync(new URL('fixtures-imports/version-1.tar', import.meta.url));
    await spark.fs.restore(new Blob([backup]));
    await spark.fs.mv('/data/days.csv', '/days.csv');
    expect(await firstDay(spark.table('days'))).toBe(DAY_FIRST);
    expect(await spark.catalog.readOptions('/out')).toEqual({ inferSchema: false });
    expect(await spark.fs.exists('/.percik/imports.json')).toBe(false);
    await put('/data/deleted.csv', DAYS);
    expect(await spark.catalog.readOptions('/data/deleted.csv')).toEqual({});
  });

  test('are checked', async () => {
    await put('/a.csv', DAYS);
    const keep = (options, path = '/a.csv') => spark.catalog.setReadOptions(path, options);
    await expect(keep({ dayfirst: true })).rejects.toThrow('Did you mean "dayFirst"');
    await expect(keep({ format: 'parquet', sep: ',' })).rejects.toThrow('no option "sep"');
    await expect(keep({}, '/b.csv')).rejects.toMatchObject({ code: 'PATH_NOT_FOUND' });
  });
});

test.each([
  [DAYS, {}, 'set dayFirst to true.', 'set “Day before month” to Yes under “How it is read”.'],
  ['a,b\nx,NULL\ny,z\n', { header: true }, 'Set nullValue to ""', 'Set “Missing value” to ""'],
  ['1,2\n3,4\n', {}, 'set header to true', 'set “Header” to Yes'],
  ['{"items":[{"a":1},{"a":2}]}', {}, 'set unwrap to false', 'set “Find the table” to No'],
  [
    'a,b\n1,2\n3\n',
    { mode: 'FAILFAST' },
    'mode to PERMISSIVE or DROPMALFORMED',
    '“Broken rows” to Repair or Drop',
  ],
  [DAYS, { header: false, headerRows: 2 }, 'header is false', '“Header” is No'],
  [DAYS, { format: 'parquet' }, 'Use read.load', 'Set “Format” to Delimited text'],
])(
  'advice on %j with %j is in the words of code, or of the panel',
  async (text, options, code, panel) => {
    const advice = (on) =>
      on.read.load(new Blob([text]), options).then(
        ({ warnings }) => warnings.join(' '),
        ({ message }) => message,
      );
    expect(await advice(spark)).toContain(code);
    expect(await advice(app)).toContain(panel);
  },
);
