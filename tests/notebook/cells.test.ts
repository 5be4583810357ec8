import fc from 'fast-check';
import { expect, test } from 'vitest';
import { newCell } from '../../src/notebook/cells.ts';
import { fromIpynb, toIpynb } from '../../src/notebook/ipynb.ts';
import { viewOf } from '../../src/notebook/outputs.ts';
import { useCluster } from '../support/cluster.ts';
import { expectError } from '../support/expect.ts';
import { notebookOn } from './run.ts';

const spark = await useCluster();

const MATRIX = `const rows = spark.range(11).selectExpr('double(id = 0) AS label', 'double(id = 0) AS prediction');
const m = (await new ml.MulticlassClassificationEvaluator().getMetrics(rows)).confusionMatrix()`;

test.each([
  [
    ['const a: number = 1, { b, c: [d = 4], ...e } = { b: 2, c: [], f: 5 };', 'a + b + d + e.f'],
    '12',
  ],
  [['let n = 1; const next = () => n++', 'next(); let n = 10', 'next(); n'], '11'],
  [['const early = twice(2); function twice(x) { return 2 * x }', 'early + twice(1)'], '6'],
  [['function f() { return 1 } const g = () => f()', 'function f() { return 2 }', 'g()'], '2'],
  [
    [
      'class P { constructor(public x: number) {} }\ninterface Q { x: number }\nenum E { A = 3 }',
      'new P(E.A).x',
    ],
    '3',
  ],
  [['const name = await Promise.resolve("a"), close = 1', 'name + close // last'], 'a1'],
  [['let x = 0\nif (!x) x = 1\nconst [y] = [x]\ny'], '1'],
  [["import { functions as G } from 'percik'", 'G === F'], 'true'],
  [['sc.parallelize([1, 2]).map((x: number): number => x * 2).collect()'], '[ 2, 4 ]'],
  [['({ at: new Map([[1, 2n]]) })'], '{ at: Map (1) {1 => 2n} }'],
  [['ml.Vectors.dense([1, 2])'], '[1.0,2.0]'],
  [
    ['spark.createDataFrame([{ v: ml.Vectors.sparse(3, [1], [2]) }]).collect()'],
    '[ { v: (3,[1],[2.0]) } ]',
  ],
  [
    ['class P { at = new Map([[1, new Set([[[{ v: ml.Vectors.dense([1]) }]]])]]) }', 'new P()'],
    'P { at: Map (1) {1 => Set (1) {[ [ { v: [1.0] } ] ]}} }',
  ],
  [[MATRIX, 'm'], 'Matrix(2 × 2)\n10  0\n 0  1'],
  [[MATRIX, '({ m })'], '{ m: Matrix(2 × 2) [ [ 10, 0 ], [ 0, 1 ] ] }'],
  [
    ["[spark.range(1), F.col('a'), spark.read, sc.parallelize([]), new Date(0)]"],
    "[ DataFrame[id: long], Column<'a'>, [DataFrameReader], [RDD], 1970-01-01T00:00:00.000Z ]",
  ],
  [
    ["new ml.Pipeline({ stages: [new ml.Tokenizer({ inputCol: 'a', outputCol: 'b' })] })"],
    "Pipeline { stages: [ Tokenizer { inputCol: 'a', outputCol: 'b' } ] }",
  ],
  [['const ring = { n: 1 }; ring.next = ring; ring'], '{ n: 1, next: [Circular] }'],
])('cells %j give %s', async (cells, text) => {
  const run = notebookOn(spark);
  const views = [];
  for (const cell of cells) views.push(...(await run(cell)));
  expect(views).toEqual([{ kind: 'text', text }]);
});

test.each([
  ['const a = ;', /not valid TypeScript.*line 1/],
  ['undeclared = 1', /ReferenceError: undeclared/],
  ["import fs from 'fs'", /only from 'percik'/],
  ['throw null', /null/],
  ["spark.range(1).select('idd')", /Did you mean "id"/],
  ["chart.bar([{ a: 1, b: 'x' }])", /y must be numbers/],
  ['chart.line(spark.range(1).collect())', /await it/],
])('the mistake %s is explained', async (source, text) => {
  expect(await notebookOn(spark)(source)).toEqual([
    { kind: 'error', text: expect.stringMatching(text) },
  ]);
});

test('tables, charts and prints become outputs, within limits', async () => {
  const run = notebookOn(spark);
  const [{ table }] = await run("const df = spark.range(60); df.createOrReplaceTempView('t'); df");
  expect([table.rows.length, table.note]).toEqual([50, 'The first 50 rows.']);
  expect((await run('SELECT max(id) AS m FROM t', 'sql'))[0].table).toMatchObject({
    columns: ['m'],
    rows: [[59]],
  });
  expect(
    (await run("chart.line(df.limit(2).withColumn('y', F.col('id').times(3)))"))[0].chart,
  ).toMatchObject({
    kind: 'line',
    title: 'y by id',
    rows: [
      [0, 0],
      [1, 3],
    ],
  });
  expect(await run('await df.show(1)')).toHaveLength(1);
  expect((await run('for (let i = 0; i < 1e5; i++) print(i)')).at(-1).text).toMatch(
    /all that a cell may print/,
  );
  expect(run.interpreter.members(['df', 'write'])).toContain('parquet');
  expect(await run.interpreter.vocabulary()).toEqual({ columns: ['id'], tables: { t: ['id'] } });
});

test('a table that is cut short can be fetched whole, whatever its columns', async () => {
  const run = notebookOn(spark);
  await run(`spark.createDataFrame(
    Array.from({ length: 60 }, (_, n) => ({ n, text: '=1', v: ml.Vectors.dense([n]) })),
  ).select('n', 'n', 'text', 'v', F.array('n').alias('list'))`);
  const lines = (await (await run.interpreter.wholeCsv(0)).text()).trimEnd().split('\n');
  expect([lines.length, lines[0], lines[60]]).toEqual([
    61,
    'n,n,text,v,list',
    "59,59,'=1,[59.0],[59]",
  ]);
});

test('any notebook survives being written and read', () => {
  const cell = fc.tuple(
    fc.constantFrom('code', 'sql', 'shell', 'markdown', 'raw'),
    fc.string({ unit: fc.constantFrom('a', '\n', '\r', '"', 'é', ' ') }),
  );
  const survives = fc.property(fc.array(cell), (given) => {
    const cells = given.map(([kind, source]) => newCell(kind, source));
    expect(fromIpynb(toIpynb({ cells, metadata: {} }), 'it').cells).toMatchObject(cells);
  });
  fc.assert(survives, { seed: 3, numRuns: 50 });
});

test("Jupyter's own notebook keeps all that it had", () => {
  const cells = [
    {
      id: 'a',
      cell_type: 'markdown',
      metadata: { tags: ['x'] },
      attachments: { 'p.png': {} },
      source: ['# Hi'],
    },
    {
      id: 'b',
      cell_type: 'code',
      metadata: {},
      execution_count: 3,
      source: ['1\n', '2'],
      outputs: [{ output_type: 'execute_result', data: { 'x/y': 1 } }],
    },
  ];
  const metadata = { kernelspec: { language: 'python' } };
  const notebook = fromIpynb(JSON.stringify({ nbformat: 4, cells, metadata }), 'it');
  expect(JSON.parse(toIpynb(notebook))).toMatchObject({ cells, metadata });
});

test('no output, however odd, breaks the page', () => {
  const keys = [
    'application/vnd.percik.table+json',
    'application/vnd.percik.chart+json',
    'text/html',
    'image/png',
    'text/plain',
  ];
  const value = fc.oneof(
    fc.jsonValue(),
    fc.record({
      columns: fc.array(fc.jsonValue()),
      rows: fc.array(fc.jsonValue()),
      kind: fc.constant('bars'),
    }),
  );
  fc.assert(
    fc.property(fc.dictionary(fc.constantFrom(...keys), value), (data) => {
      const { text, table, chart } = viewOf({ data });
      expect(typeof text === 'string' || (table ?? chart).rows.every(Array.isArray)).toBe(true);
    }),
    { seed: 3 },
  );
});

test.each([
  ['{"nbformat": 4, "ce', 'MALFORMED_FILE'],
  ['{"nbformat": 2, "worksheets": []}', 'MALFORMED_FILE'],
  [
    '{"nbformat": 4, "cells": [], "metadata": {"percik": {"version": 2}}}',
    'UNSUPPORTED_FORMAT_VERSION',
  ],
])('%s is refused', (text, code) =>
  expectError(() => fromIpynb(text, 'a.ipynb'), code, /a\.ipynb/),
);
