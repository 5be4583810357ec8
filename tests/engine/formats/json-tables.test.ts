import { expect, test } from 'vitest';
import { useCluster } from '../../support/cluster.ts';
import { expectError, rowsOf } from '../../support/expect.ts';

const spark = await useCluster();
const file = (text, name = 'a.json') => new File([text], name);
const load = (text, options = {}) => spark.read.load(file(text), options);
const whole = async (table) => [table.columns, ...(await rowsOf(table))];

const RECORDS = '[{"town":"Solo","rain":4.0},{"town":"Palu","rain":null}]';
const TABLE = [
  ['town', 'rain'],
  ['Solo', 4],
  ['Palu', null],
];

test.each([
  [`{"ok":true,"data":${RECORDS}}`, /records under "data".*Left out: "ok".*unwrap to false/],
  [`{"a":{"n":2,"b.c":{"towns":${RECORDS}}}}`, /under "a.b.c.towns".*Left out: "a.n"/],
  [`{"n":2,\n"data":[\n${RECORDS.slice(1, -1).replace('},', '},\n')}\n]}`, /under "data"/],
  [`{"links":[{"a":1},{"a":2},{"a":3}],"items":${RECORDS}}`, /recordPath to one of "links"/],
  [`[{"page":1},${RECORDS}]`, /under "1"/],
  ['{"town":{"0":"Solo","1":"Palu"},"rain":{"0":4.0,"1":null}}', /each column.*orient/],
  ['{"0":{"town":"Solo","rain":4.0},"1":{"town":"Palu","rain":null}}', /each row/],
  ['{"columns":["town","rain"],"index":[0,1],"data":[["Solo",4.0],["Palu",null]]}', /names/],
  [
    '{"schema":{"fields":[{"name":"index"}]},"data":[{"index":0,"town":"Solo","rain":4.0},{"index":1,"town":"Palu"}]}',
    /schema/,
  ],
  ['{"lat":1,"daily":{"town":["Solo","Palu"],"rain":[4.0,null]}}', /list for each column/],
])('%s is a table', async (text, warning) => {
  const { table, options } = await spark.read.inspect(file(text));
  expect([await whole(table), table.schema[1].type]).toEqual([TABLE, 'double']);
  expect(table.warnings.join()).toMatch(warning);
  expect(await whole(await load(text, options))).toEqual(TABLE);
});

test.each([
  [
    '[["Solo",4],["Palu",9007199254740993]]',
    ['_c0', '_c1'],
    ['Solo', 4],
    ['Palu', 9007199254740993n],
  ],
  [
    '{"z":{"7":"a","2":"b"},"2020":{"7":1,"2":2}}',
    ['index', 'z', '2020'],
    [7, 'a', 1],
    [2, 'b', 2],
  ],
  ['{"x":{"s":"a","n":1},"y":{"s":"b","n":2}}', ['index', 's', 'n'], ['x', 'a', 1], ['y', 'b', 2]],
])('%s keeps its labels and its order', async (text, ...expected) =>
  expect(await whole(await load(text))).toEqual(expected),
);

test.each([
  ['{"id":1,"tags":["a","b"],"home":{"lat":1,"lon":2}}', 'a.json', 1],
  [`{"id":1,"items":${RECORDS}}`, 'a.jsonl', 1],
  [`[{"id":1,"items":${RECORDS}}]`, 'a.json', 1],
  [`{"id":1,"items":${RECORDS}}\n`.repeat(3), 'a.json', 3],
])('%s in %s is rows already', async (text, name, count) => {
  const table = await spark.read.load(file(text, name));
  expect([table.columns[0], await table.count(), table.warnings]).toEqual(['id', count, []]);
});

test("read.json keeps Spark's one row, and options are obeyed", async () => {
  const text = `{"data":${RECORDS},"more":[{"n":1}]}`;
  const row = await spark.read.json(file(text));
  expect([await row.count(), row.warnings]).toEqual([1, [expect.stringMatching(/read\.load/)]]);
  for (const options of [{ unwrap: false }, { format: 'json' }, { schema: 'data string' }])
    expect((await load(text, options)).columns[0]).toBe('data');
  expect(await whole(await spark.read.json(file(text), { recordPath: 'more' }))).toEqual([
    ['n'],
    [1],
  ]);
  expect((await load('{"a":{"x":1},"b":{"x":2}}', { orient: 'index' })).columns).toEqual([
    'index',
    'x',
  ]);
  await expectError(() => load(text, { recordPath: 'dat' }), 'INVALID_ARGUMENT', /"data"/);
  await expectError(() => load(RECORDS, { orient: 'rows' }), 'INVALID_ARGUMENT', /orient/);
});

test('pages of one answer are read together', async () => {
  const page = () => file(`{"results":${RECORDS}}`);
  const table = await spark.read.load([page(), page()]);
  expect([await table.count(), table.warnings.length]).toEqual([4, 1]);
});
