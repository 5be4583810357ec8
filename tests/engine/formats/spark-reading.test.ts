import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { functions as F, toPySpark, types } from '../../../src/index.ts';
import { useCluster, withSettings } from '../../support/cluster.ts';
import { expectError, rowsOf } from '../../support/expect.ts';

const spark = await useCluster();
spark.conf.set('percik.read.detect', false);

const READINGS = JSON.parse(
  readFileSync('tests/engine/formats/fixtures/spark-readings.json', 'utf8'),
);
const INFER = { header: true, inferSchema: true };
const detecting = (work) => withSettings(spark, { 'percik.read.detect': true }, work);
const file = (text) => new File([text], 'f.csv');
const lines = (count, line) => Array.from({ length: count }, (_, i) => `${line(i)}\n`).join('');

async function written(path) {
  const part = (await spark.fs.ls(path)).find((entry) => entry.path.includes('part-'));
  return (await spark.fs.get(part.path)).text();
}

describe('with detection off', () => {
  test.each(READINGS)('$format is read as Spark reads it: $name, $options', async (reading) => {
    const { format, text, schema, options, dtypes, rows } = reading;
    const table = await spark.read.format(format).options(options).load(file(text), { schema });
    expect(table.dtypes).toEqual(dtypes);
    const texts = table.select(table.columns.map((name) => F.col(`\`${name}\``).cast('string')));
    expect(await rowsOf(texts)).toEqual(rows);
  });

  test('partitions agree on their types, and read alike from the file and from memory', async () => {
    const cells = (i) => [i, i === 7000 ? 0.5 : i, i === 20 ? ' ' : i, i % 50 ? '' : `"a\\"${i}"`];
    const text = file(`a,b,c,d\n${lines(8000, (i) => cells(i).join(','))}`);
    const wanted = Array.from({ length: 8000 }, (_, i) => {
      const [a, b, c, d] = cells(i);
      return [a, b, String(c), d ? `a"${i}` : null];
    });
    for (const budget of ['1g', 1000]) {
      const settings = {
        'spark.sql.files.maxPartitionBytes': 50_000,
        'percik.memory.budget': budget,
      };
      const table = await withSettings(spark, settings, () => spark.read.csv(text, INFER));
      expect(table.dtypes.map(([, type]) => type)).toEqual(['int', 'double', 'string', 'string']);
      expect(await table.getNumPartitions()).toBe(3);
      expect(await rowsOf(table)).toEqual(wanted);
    }
  });

  test('FAILFAST fails at the action, and shows the row', async () => {
    const csv = await spark.read.csv(file('1\nx\n'), { schema: 'a int', mode: 'FAILFAST' });
    await expectError(() => csv.collect(), 'MALFORMED_FILE', /"x"/);
    const json = await spark.read.json(file('{"a":"x"}'), { schema: 'a int', mode: 'FAILFAST' });
    await expectError(() => json.collect(), 'MALFORMED_FILE', /malformed row/);
  });

  test.each([
    ['name,age\nAda,36\nBo,7\n', {}, /set header to true/],
    ['name,age\nAda,36\nBo,7\n', { header: true }, /"age" seems to hold numbers.*inferSchema/],
    ['name;age\nAda;36\nBo;7\n', INFER, /set sep to ";"/],
    ['name,age\nAda,36\nBo,n/a\nCy,7\n', INFER, /"age" seems to hold numbers.*"n\/a"/],
    ['a,b\n"x ""y"" z",1\n', INFER, /set escape/],
    ['a, b\n1, 2\n', INFER, /" b" starts or ends with a blank/],
    ['a,b\n1,"x\ny"\n', INFER, /set multiLine/],
    [Buffer.from('a,b\nZoë,1\n', 'latin1'), INFER, /windows-1252/],
    ['a,b\nx,1\n', { ...INFER, heder: true }, /no option "heder"/],
  ])('a warning says what detection would have done: %#', async (text, options, warning) => {
    expect((await spark.read.csv(file(text), options)).warnings.join(' ')).toMatch(warning);
  });

  test('folders give typed columns, and load reads Parquet', async () => {
    const rows = spark.createDataFrame([[1, '07', new Map([['k', 1]])]], ['id', 'day', 'm']);
    await rows.write.option('header', true).partitionBy('day').save('/days');
    const dtypesOf = async (reading) => (await reading).dtypes.join(' ');
    expect(await dtypesOf(spark.read.load('/days'))).toBe('id,bigint m,map<string,bigint> day,int');
    expect((await spark.read.parquet('/days/day=07')).columns).toEqual(['id', 'm']);
    const below = spark.read.option('basePath', '/days').schema('day string, id long, more int');
    expect(await rowsOf(await below.parquet(['/days/day=07']))).toEqual([[1, null, '07']]);
    const all = { recursiveFileLookup: true, pathGlobFilter: '*.parquet' };
    expect((await spark.read.parquet('/', all)).inputFiles()).toHaveLength(1);
    await expectError(() => spark.read.load(file('a,b\n1,2')), 'MALFORMED_FILE', /format\("csv"\)/);
  });

  test('CSV is written as Spark writes it', async () => {
    const rows = spark.createDataFrame([
      [' a ', ''],
      ['q"x\\y', null],
    ]);
    await rows.write.csv('/plain');
    expect(await written('/plain')).toBe('a,""\n"q\\"x\\\\y",\n');
    await rows.write.options({ QUOTEALL: 'true', delimiter: ';', lineSep: '\r\n' }).csv('/quoted');
    expect(await written('/quoted')).toBe('"a";""\r\n"q\\"x\\\\y";""\r\n');
  });

  test('an export gives Spark the file and the same options', async () => {
    const table = await spark.read.csv(file('a;b\n1;NA\n'), {
      ...INFER,
      sep: ';',
      nullValue: 'NA',
    });
    const { files } = await toPySpark({ results: { table } });
    expect(await files['job.py'].text()).toContain('options(header=True, sep=";", nullValue="NA")');
  });
});

describe('the builder forms', () => {
  test('take any letter case, text for flags, and a schema as objects', () =>
    detecting(async () => {
      const schema = new types.StructType().add('n', new types.DoubleType(), false);
      const reader = spark.read.format('com.databricks.spark.csv').option('HEADER', 'false');
      const table = await reader.schema(schema).load(file('1\n2\n'));
      expect(table.printSchema()).toContain('n: double (nullable = true)');
      expect(await rowsOf(table)).toEqual([[1], [2]]);
      expect((await spark.read.csv(file('a\n1\n'))).columns).toEqual(['a']);
      await table.write.format('json').saveAsTable('halves');
      expect(await (await spark.read.table('halves')).count()).toBe(2);
    }));

  test.each(['csv', 'json', 'text', 'parquet'])('write %s with gzip', (format) =>
    detecting(async () => {
      const path = `/packed-${format}`;
      const writer = spark.createDataFrame([['x']]).write.format(format);
      await writer.option('compression', 'gzip').option('path', path).save();
      const table = await spark.read.load(path);
      expect(table.inputFiles()[0]).toContain('.gz');
      expect(await rowsOf(table)).toEqual([['x']]);
    }),
  );

  test('overwrite only the partitions that get rows, if asked', async () => {
    const writer = (rows) => spark.createDataFrame(rows, ['n', 'k']).write.partitionBy('k');
    await writer([
      [1, 'a'],
      [2, 'b'],
    ]).save('/parts');
    await writer([[3, 'b']])
      .mode('overwrite')
      .option('partitionOverwriteMode', 'dynamic')
      .save('/parts');
    expect(await rowsOf((await spark.read.load('/parts')).orderBy('k'))).toEqual([
      [1, 'a'],
      [3, 'b'],
    ]);
  });

  test('name what Percik lacks', async () => {
    const { write } = spark.range(1);
    for (const lacking of [
      () => spark.read.format('delta'),
      () => spark.read['jdbc'],
      () => write.format('org.apache.spark.sql.avro'),
      () => write['bucketBy'],
      () => write.parquet('/no', { compression: 'lzo' }),
      () => spark.read.option('locale', 'de-DE').csv(file('1')),
    ])
      await expectError(lacking, 'UNSUPPORTED_FEATURE', /^Percik does not have/);
    const ofSpark = () => detecting(() => spark.read.csv(file('1'), { nanValue: 'x' }));
    await expectError(ofSpark, 'INVALID_ARGUMENT', /percik.read.detect/);
  });
});
