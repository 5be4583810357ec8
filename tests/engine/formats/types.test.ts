// make_typed_fixtures.py has other programs write these values.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { useCluster } from '../../support/cluster.ts';
import { expectError, rowsOf } from '../../support/expect.ts';

const spark = await useCluster();
const load = (name) =>
  spark.read.load(new File([readFileSync(`tests/engine/formats/fixtures-typed/${name}`)], name));

/** Each column's type, and its value when cast to text. */
const SHARED = {
  u8: ['integer', '255'],
  u32: ['long', '4294967295'],
  u64: ['decimal(20,0)', '18446744073709551615'],
  half: ['float', '1.5'],
  uuid: ['string', '00000000-0000-0000-0000-0000000000ff'],
  json: ['string', '{"a": 1}'],
  time_ms: ['string', '01:02:03.456'],
  time_us: ['string', '01:02:03.456'],
  time_ns: ['string', '00:00:00.000000001'],
  zoned: ['timestamp', '2024-02-29 10:20:30'],
  date64: ['date', '2024-02-29'],
  dec32: ['decimal(5,2)', '-1.25'],
  dec64: ['decimal(12,2)', '-1.25'],
  dec256: ['double', '-1.25'],
  large: ['array<string>', '[é]'],
  pair: ['array<integer>', '[1, 2]'],
  category: ['string', 'a'],
  nothing: [expect.any(String), null],
  by_date: ['array<struct<key:date,value:integer>>', '[{2024-02-29, 1}]'],
  by_decimal: ['array<struct<key:decimal(5,2),value:string>>', '[{1.50, 01:02:03.456}]'],
  by_number: ['array<struct<key:integer,value:string>>', '[{9, a}, {2, null}]'],
  by_text: ['array<struct<key:string,value:array<integer>>>', '[{__proto__, [1]}]'],
  by_struct: ['array<struct<key:struct<x:integer>,value:integer>>', '[{{1}, 2}]'],
  maps: [
    'array<array<struct<key:timestamp,value:integer>>>',
    '[[{2024-02-29 10:20:30, 1}], [], null]',
  ],
};
const ARROW_ONLY = {
  view: ['string', 'longer than twelve bytes'],
  duration: ['string', '37:30:00'],
  interval: ['string', '14 months 3 days 00:00:01.5'],
  hundreds: ['decimal(7,0)', '1200'],
};

test.each([
  ['pyarrow.parquet', SHARED],
  ['pyarrow.feather', { ...SHARED, ...ARROW_ONLY }],
])('each type of %s', async (name, expected) => {
  const table = await load(name);
  const [values, nulls] = await rowsOf(
    table.selectExpr(...table.columns.map((column) => `cast(\`${column}\` as string)`)),
  );
  const found = table.schema.map(({ name, type }, i) => [name, [type, values[i]]]);
  expect(Object.fromEntries(found)).toEqual(expected);
  expect(nulls).toEqual(values.map(() => null));
});

test.each(['polars-lz4.feather', 'polars-zstd.feather', 'polars.parquet'])('%s', async (name) =>
  expect(await rowsOf(await load(name))).toEqual([
    [1, 'longer than twelve bytes', 'a', '01:02:03.456', ['x']],
    [2, null, 'b', null, []],
  ]),
);

test.each(['whole', 'shredded'])("a %s variant is the text of Spark's to_json", async (name) => {
  const table = await load(`variant-${name}.parquet`);
  const rows = await rowsOf(table.select('v', 'vs'));
  expect(rows).toHaveLength(name === 'whole' ? 9 : 3);
  expect(rows).toEqual((await rowsOf(table.select('json'))).map(([json]) => [json, [json]]));
});

test.each(['members.csv.gz', 'plain.csv.zst', 'zip64.zip'])('%s', async (name) =>
  expect(await rowsOf((await load(name)).orderBy('id'))).toEqual([
    [1, 'a'],
    [2, 'b'],
  ]),
);

test.each([
  ['version1.feather', 'BINARY_FILE', /Feather file of version 1/],
  ['plain.orc', 'BINARY_FILE', /ORC/],
  ['union.feather', 'UNSUPPORTED_FEATURE', /"x", which is .*Union/],
  ['runs.feather', 'UNSUPPORTED_FEATURE', /run-end/],
  ['list_view.feather', 'UNSUPPORTED_FEATURE', /list views/],
] as const)('%s is refused by name', (name, code, message) =>
  expectError(() => load(name), code, message),
);
