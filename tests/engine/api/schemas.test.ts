// The printed forms are those of PySpark's classes.
import { expect, test } from 'vitest';
import { functions as F, types as T } from '../../../src/index.ts';
import { useCluster } from '../../support/cluster.ts';
import { expectError, rowsOf } from '../../support/expect.ts';

const spark = await useCluster();
const schema = new T.StructType([
  new T.StructField('id', new T.IntegerType(), false),
  new T.StructField('a b', new T.ArrayType(new T.StringType(), false)),
])
  .add('m', new T.MapType(new T.StringType(), new T.DecimalType()))
  .add('s', new T.StructType().add('x y', 'long', false));

test('a schema prints as in PySpark, and comes back from its JSON', () => {
  expect(schema.fieldNames()).toEqual(['id', 'a b', 'm', 's']);
  expect(schema.simpleString()).toBe(
    'struct<id:int,a b:array<string>,m:map<string,decimal(10,0)>,s:struct<x y:bigint>>',
  );
  expect(schema.toDDL()).toBe(
    'id INT NOT NULL,`a b` ARRAY<STRING>,m MAP<STRING, DECIMAL(10,0)>,s STRUCT<`x y`: BIGINT NOT NULL>',
  );
  expect(schema.fields[1].json()).toBe(
    '{"metadata":{},"name":"a b","nullable":true,"type":{"containsNull":false,"elementType":"string","type":"array"}}',
  );
  expect(T.StructType.fromJson(schema.json()).json()).toBe(schema.json());
  expect(T.StructType.fromDDL('a int not null').fields[0].nullable).toBe(false);
  expect(T.DataType.fromDDL('interval day')).toBeInstanceOf(T.DayTimeIntervalType);
  expect(T.DataType.fromJson(new T.VectorUDT().json())).toBeInstanceOf(T.VectorUDT);
});

test('a table keeps its schema, and refuses a null that the schema forbids', async () => {
  const table = spark.createDataFrame([[1, ['a'], { k: 2 }, [3]]], schema);
  expect(table.structType.json()).toBe(schema.json());
  expect(table.schema[0]).toEqual({ name: 'id', type: 'integer' });
  for (const row of [
    [null, [], {}, [3]],
    [1, [null], {}, [3]],
    [1, [], {}, [null]],
  ])
    await expectError(() => spark.createDataFrame([row], schema), 'TYPE_MISMATCH', /Row 1/);
});

test('the places of a row that have no name are numbered', () => {
  expect(spark.createDataFrame([[1, 'a']], ['k']).columns).toEqual(['k', '_2']);
});

test('a type stands wherever its name does', async () => {
  const values = spark.createDataFrame([1, 2], new T.IntegerType());
  const twice = F.udf((n: number) => 2 * n, new T.LongType());
  const table = values.select(F.col('value').cast(new T.DoubleType()), twice('value').alias('x'));
  expect(table.dtypes).toEqual([
    ['value', 'double'],
    ['x', 'bigint'],
  ]);
  expect(await rowsOf(table)).toEqual([
    [1, 2],
    [2, 4],
  ]);
  await expectError(() => F.col('a').cast(T.StringType as never), 'INVALID_ARGUMENT', /new types/);
});

test('rows become JSON, and foreach runs on each', async () => {
  const table = spark.createDataFrame(
    [
      [1, null],
      [2, 'b'],
    ],
    ['k', 's'],
  );
  expect(await table.toJSON().collect()).toEqual(['{"k":1}', '{"k":2,"s":"b"}']);
  await expectError(() => JSON.stringify(table), 'INVALID_ARGUMENT', /Collect/);
  const total = spark.sparkContext.accumulator(0);
  await table.foreach((row) => total.add(row.k as number), { total });
  await table.foreachPartition((rows) => total.add(10 * rows.length), { total });
  expect(total.value).toBe(23);
  expect(table.transform((given, n) => given.select(given.columns[n]), 1).columns).toEqual(['s']);
  expect([table.is_cached, table.persist().is_cached]).toEqual([false, true]);
  expect(table.unpersist().storageLevel.useMemory).toBe(false);
});

test('rows come one at a time or from the end, and a missing member is named', async () => {
  const ids = [];
  for await (const { id } of spark.range(0, 3, 1, 2).toLocalIterator()) ids.push(id);
  expect(ids).toEqual([0, 1, 2]);
  expect(await spark.range(0, 5, 1, 3).tail(2)).toEqual([{ id: 3 }, { id: 4 }]);
  await expectError(() => spark.range(1)['writeStream'], 'UNSUPPORTED_FEATURE', /writeStream/);
  await expectError(() => spark['readStream'], 'UNSUPPORTED_FEATURE', /readStream/);
});
