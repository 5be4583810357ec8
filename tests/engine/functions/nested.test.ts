import { expect, test } from 'vitest';
import { functions as F, types } from '../../../src/index.ts';
import { useCluster } from '../../support/cluster.ts';

const spark = await useCluster();
const first = async (table) => Object.values((await table.collect())[0])[0];

test('a Map keeps the order of its keys through a function of your own', async () => {
  const table = spark.createDataFrame([{ m: new Map(Object.entries({ b: 2, a: 1 })) }]);
  const invert = F.udf(
    (map: Map<string, number>) => new Map([...map].map(([key, value]) => [value, key])),
    'map<int,string>',
  );
  expect([...((await first(table.select(invert('m')))) as Map<number, string>)]).toEqual([
    [2, 'b'],
    [1, 'a'],
  ]);
});

test('a declared schema says which parts may be null, and rows are held to it', () => {
  const schema = new types.StructType()
    .add('a', new types.ArrayType('int', false))
    .add('m', new types.MapType('string', new types.ArrayType('int'), false));
  const table = spark.createDataFrame([[[1], { k: [null] }]], schema);
  expect(table.structType.json()).toBe(schema.json());
  expect(() => spark.createDataFrame([[[null], {}]], schema)).toThrow('column "a"');
  expect(() => spark.createDataFrame([[[], { k: null }]], schema)).toThrow('column "m"');
});

test("a string given to element_at is a map's key, or the column of an array's position", async () => {
  const table = spark.createDataFrame(
    [[2, [5, 6], { at: 7 }]],
    'at int, a array<int>, m map<string,int>',
  );
  expect(await first(table.select(F.element_at('a', 'at')))).toBe(6);
  expect(await first(table.select(F.element_at('m', 'at')))).toBe(7);
});

test('a comparator that contradicts itself loses no item', async () => {
  const sorted = F.expr('array_sort(sequence(1, 50), (a, b) -> hash(a, b))');
  const items = await first(spark.range(1).select(F.sort_array(sorted)));
  expect(items).toEqual(Array.from({ length: 50 }, (_, i) => i + 1));
});

test('from_json takes a schema as an object, as its JSON, or as that of a table', () => {
  const schema = new types.StructType('a array<int>, m map<string,struct<b:date>>');
  const forms = [schema, schema.json(), spark.createDataFrame([], schema).schema];
  const parsed = spark.range(1).select(forms.map((form) => F.from_json(F.lit('{}'), form)));
  expect(parsed.schema.map(({ type }) => type)).toEqual(forms.map(() => String(schema)));
});

test('an option that from_json lacks is refused by name', () => {
  const parsed = F.from_json(F.lit('{}'), 'a int', { locale: 'de' });
  expect(() => spark.range(1).select(parsed)).toThrow('does not have the option "locale"');
});

test('JSON that is nested too deep is malformed', async () => {
  const text = F.lit('['.repeat(20_000) + ']'.repeat(20_000));
  expect(await first(spark.range(1).select(F.json_array_length(text)))).toBeNull();
});
