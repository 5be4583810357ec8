import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, onTestFinished, test, vi } from 'vitest';
import { functions as F, ml } from '../../../src/index.ts';
import { plain } from '../../spark/plain.ts';
import { useCluster } from '../../support/cluster.ts';
import { expectError, rowsOf } from '../../support/expect.ts';

const spark = await useCluster();
const FIXTURES = 'tests/engine/formats/fixtures';
const load = (content, options = {}, name = 'file') =>
  spark.read.load(new File([content], name), options);
const fixture = (name) => readFileSync(`${FIXTURES}/${name}`);
const SPARK_TABLE = JSON.parse(fixture('spark.json').toString());

for (const file of readdirSync(`${FIXTURES}/spark`, { recursive: true }).filter((name) =>
  name.endsWith('.parquet'),
)) {
  await spark.fs.put(new Blob([fixture(`spark/${file}`)]), `/spark/${file}`);
}

async function filesIn(folder) {
  const entries = await spark.fs.ls(folder);
  return (
    await Promise.all(entries.map(({ path, isDirectory }) => (isDirectory ? filesIn(path) : path)))
  ).flat();
}

test('we read the Parquet that Spark writes, and our own', async () => {
  const table = await spark.read.parquet('/spark');
  expect(await plain(table.orderBy('id'))).toEqual(SPARK_TABLE);
  await table.write.partitionBy('city').parquet('/again');
  expect(await plain((await spark.read.load('/again')).orderBy('id'))).toEqual(SPARK_TABLE);
});

test.skipIf(!process.env.SPARK_PYTHON)(
  'Spark reads the Parquet that we write',
  { timeout: 180_000 },
  async () => {
    const folder = mkdtempSync(join(tmpdir(), 'percik-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    await (await spark.read.parquet('/spark')).write.partitionBy('city').parquet('/ours');
    for (const path of await filesIn('/ours')) {
      mkdirSync(dirname(folder + path), { recursive: true });
      writeFileSync(folder + path, new Uint8Array(await (await spark.fs.get(path)).arrayBuffer()));
    }
    const printed = execFileSync(
      process.env.SPARK_PYTHON,
      ['tests/engine/formats/make_fixtures.py', `${folder}/ours`],
      { stdio: 'pipe' },
    );
    expect(JSON.parse(printed.toString())).toEqual([SPARK_TABLE]);
  },
);

test('a Parquet scan reads only the columns and row groups that it needs', async () => {
  await spark
    .range(0, 40_000, 1, 4)
    .select('id', F.rand(1).alias('a'), F.rand(2).alias('b'))
    .write.parquet('/wide');
  const files = await Promise.all((await filesIn('/wide')).map((path) => spark.fs.get(path)));
  const table = await spark.read.parquet(files);
  const slice = vi.spyOn(Blob.prototype, 'slice');
  onTestFinished(() => slice.mockRestore());
  async function bytesRead(query, rows) {
    slice.mockClear();
    expect(await query.collect()).toHaveLength(rows);
    return slice.mock.calls.reduce((sum, [start, end]) => sum + end - start, 0);
  }
  const all = await bytesRead(table, 40_000);
  expect(await bytesRead(table.select('a'), 40_000)).toBeLessThan(all * 0.45);
  expect(await bytesRead(table.filter('id between 12000 and 12009'), 10)).toBeLessThan(all * 0.3);
  expect(await bytesRead(table.filter('id < 0 or id > 39999'), 0)).toBe(0);
});

test('row-group statistics do not hide a NaN', async () => {
  await spark.createDataFrame([[1.5], [NaN]], 'x double').write.parquet('/nan');
  expect(await rowsOf((await spark.read.parquet('/nan')).filter('x > 9'))).toEqual([[NaN]]);
});

test('the text writers', async () => {
  const table = spark.createDataFrame([
    { s: '=a,"b"', n: -1.0e7 - 0.5, v: ml.Vectors.sparse(3, [1], [2]), t: new Date(0) },
    { s: '' },
  ]);
  const written = async (path) => (await spark.fs.get((await filesIn(path)).at(-1))).text();
  await table.write.csv('/csv', { header: true });
  await table.write.json('/json');
  await table.select('v').write.text('/text');
  expect(await written('/csv')).toBe(
    's,n,v,t\n"=a,""b""",-1.00000005E7,"(3,[1],[2.0])",1970-01-01T00:00:00.000Z\n"",,,\n',
  );
  expect(await written('/json')).toBe(
    '{"s":"=a,\\"b\\"","n":-1.00000005E7,"v":"(3,[1],[2.0])","t":"1970-01-01T00:00:00.000Z"}\n{"s":""}\n',
  );
  expect(await written('/text')).toBe('(3,[1],[2.0])\n\n');
  expect(
    await (
      await table.select('s', 'n').union(table.select('s', 'n').limit(0)).write.csvBlob()
    ).text(),
  ).toBe('s,n\n"\'=a,""b""",-1.00000005E7\n"",\n');
});

test('save modes, and a failed write leaves the old table', async () => {
  const ids = async () => (await rowsOf((await spark.read.parquet('/ids')).orderBy('id'))).flat();
  await spark.range(2).write.parquet('/ids');
  await expectError(() => spark.range(9).write.parquet('/ids'), 'PATH_EXISTS', /overwrite/);
  await spark.range(9).write.mode('ignore').parquet('/ids');
  await spark.range(2, 3).write.mode('append').parquet('/ids');
  expect(await ids()).toEqual([0, 1, 2]);
  await (await spark.read.parquet('/ids')).filter('id > 0').write.mode('overwrite').parquet('/ids');
  const failing = spark.range(3).select(F.udf(() => JSON.parse('{'))('id'));
  await expectError(() => failing.write.mode('overwrite').parquet('/ids'), 'UDF_FAILED');
  expect(await ids()).toEqual([1, 2]);
  await spark.range(0).write.mode('overwrite').parquet('/ids');
  expect(await ids()).toEqual([]);
});

test('JSON keeps nested values usable, long integers exact and 1.0 a double', async () => {
  const table = await load(
    '[{"id": 9007199254740993, "x": 1.0, "p": {"tags": ["a"]}, "any": 1},\n {"id": 2, "p": {"n": 1.5}, "any": {"b": [2.50]}}]',
  );
  expect(table.schema.map(({ type }) => type)).toEqual([
    'long',
    'double',
    'struct<tags:array<string>,n:double>',
    'string',
  ]);
  expect(await rowsOf(table.selectExpr('id', 'p.tags[0]', 'any'))).toEqual([
    [9007199254740993n, 'a', '1'],
    [2, null, '{"b":[2.5]}'],
  ]);
});

test('JSON as programs and people write it', async () => {
  const text =
    '// exported\n{"x": NaN, "n": 1, "on": "03/04/2024", "at": "13.04.2024 10:00", "s": "n/a",}\n{"x": -Infinity, "n": "n/a", "on": null, "s": "caf\xe9é"},\n';
  const table = await load(
    Buffer.concat([Buffer.from(text), Buffer.from('{"s": "\xe9"}', 'latin1')]),
  );
  expect(await rowsOf(table.limit(2).drop('s'))).toEqual([
    [NaN, 1, new Date('2024-03-04'), new Date('2024-04-13T10:00Z')],
    [-Infinity, null, null, null],
  ]);
  expect(table.warnings.join()).toMatch(
    /broken JSON \(line 1\).*not valid UTF-8.*"on".*read month first/,
  );
});

test('broken JSON lines are counted, or refused', async () => {
  const text = '{"a":1}\n\n{"a":\n{"a":3}\n';
  const table = await load(text);
  expect([await rowsOf(table), table.warnings.join()]).toEqual([
    [[1], [3]],
    expect.stringMatching(/1 line of broken JSON \(line 3\)/),
  ]);
  await expectError(() => load(text, { mode: 'FAILFAST' }), 'MALFORMED_FILE', /line 3/);
});

test('LIBSVM and plain text are told by their content', async () => {
  const rows = await rowsOf(await load('1 1:0.5 3:-2 # a comment\n0 2:1\n'));
  expect(rows.map(([label, features]) => [label, features.toArray()])).toEqual([
    [1, [0.5, 0, -2]],
    [0, [0, 1, 0]],
  ]);
  const prose = 'It was late.\n\nThe rain, at last, had stopped\nand we went home';
  expect(await rowsOf(await load(prose, {}, 'story.txt'))).toEqual(
    prose.split('\n').map((line) => [line]),
  );
  await expectError(() => load('1 1:2 4:1\n0 3:1 2:1\n'), 'MALFORMED_FILE', /Line 2/);
});

test('a sheet can be chosen', async () => {
  expect((await load(fixture('invoices.xlsx'), { sheet: 0 })).columns).toEqual(['Synthetic data']);
  await expectError(
    () => load(fixture('invoices.xlsx'), { sheet: 'Invoice' }),
    'INVALID_ARGUMENT',
    /Did you mean "Invoices"/,
  );
});

test.each(['invoices.parquet', 'invoices.feather', 'invoices.xlsx', 'invoices.zip'])(
  '%s cut short is refused',
  (name) =>
    expectError(
      () => load(fixture(name).subarray(0, -200), {}, name),
      'MALFORMED_FILE',
      /invoices.*damaged or incomplete/,
    ),
);

test('limits and damage are refused', async () => {
  await expectError(
    () => load(gzipSync('a,b\n1,2\n'.repeat(99)).subarray(0, -6)),
    'MALFORMED_FILE',
    /compressed/,
  );
  await expectError(
    () => load(fixture('invoices.zip').with(900, 0).with(901, 1)),
    'MALFORMED_FILE',
  );
  await expectError(
    () => load(gzipSync(Buffer.alloc(140e6, 'a'), { level: 6 })),
    'LIMIT_EXCEEDED',
    /400 times/,
  );
  await expectError(() => load('[{"a": 1}, {"a":'), 'MALFORMED_FILE', /never closed/);
  await expectError(
    () => load(`{"a":${'['.repeat(1e5)}${']'.repeat(1e5)}}`),
    'LIMIT_EXCEEDED',
    /64 deep/,
  );
  await expectError(
    () => spark.read.csv(new Blob([fixture('invoices.parquet')])),
    'BINARY_FILE',
    /is parquet, not csv/,
  );
});
