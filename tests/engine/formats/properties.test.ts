import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Cells } from '../../../src/engine/formats/cells/cells.ts';
import { parseDouble } from '../../../src/engine/formats/cells/plain-values.ts';
import { useCluster, withSettings } from '../../support/cluster.ts';
import { rowsOf } from '../../support/expect.ts';

const spark = await useCluster({ blockSize: 61 });
const SPLIT = 'spark.sql.files.maxPartitionBytes';
const SEED = Number(process.env.SEED ?? 11);
const sorted = (rows) => rows.map((row) => JSON.stringify(row)).sort();

const KINDS = {
  integer: { value: fc.integer(), write: String },
  double: {
    value: fc.integer({ min: -1e8, max: 1e8 }).map((n) => n + 0.25),
    write: (x, { mark }) => String(x).replace('.', mark),
  },
  boolean: { value: fc.boolean(), write: (b) => String(b).toUpperCase() },
  date: {
    value: fc.integer({ min: -9000, max: 30_000 }).map((days) => new Date(days * 864e5)),
    write: (date) => date.toISOString().slice(0, 10),
  },
  string: {
    value: fc
      .array(
        fc.constantFrom('a', ' ', '"', ',', ';', '\n', '\r\n', '|', '\t', 'é', '😀', '","', '1'),
        { maxLength: 8 },
      )
      .map((parts) => `x${parts.join('')}y`),
    write: String,
  },
};

const table = fc
  .array(fc.constantFrom(...Object.keys(KINDS)), { minLength: 1, maxLength: 4 })
  .chain((types) => {
    const row = (wrap) => fc.tuple(fc.nat(99), ...types.map((type) => wrap(KINDS[type].value)));
    return fc.record({
      types: fc.constant(['integer', ...types]),
      first: row((value) => value),
      rest: fc.array(row(fc.option), { minLength: 2, maxLength: 25 }),
    });
  });

const dialect = fc.record({
  sep: fc.constantFrom(',', ';', '\t', '|', '::'),
  end: fc.constantFrom('\n', '\r\n', '\r'),
  mark: fc.constantFrom('.', ','),
  quotesAll: fc.boolean(),
  encoding: fc.constantFrom('utf8', 'utf16le'),
  bom: fc.constantFrom('', '\ufeff'),
  hasLastEnd: fc.boolean(),
});

test('a table written in any dialect and cut anywhere reads back with no options', () =>
  fc.assert(
    fc.asyncProperty(
      table,
      dialect,
      fc.integer({ min: 7, max: 300 }),
      async ({ types, first, rest }, style, splitBytes) => {
        const rows = [first, ...rest];
        const field = (text) =>
          style.quotesAll || /["\r\n]/.test(text) || text.includes(style.sep)
            ? `"${text.replaceAll('"', '""')}"`
            : text;
        const cells = [
          types.map((_, i) => `col${i}`),
          ...rows.map((row) =>
            row.map((value, i) => (value === null ? '' : KINDS[types[i]].write(value, style))),
          ),
        ];
        const text =
          style.bom +
          cells.map((row) => row.map(field).join(style.sep)).join(style.end) +
          (style.hasLastEnd ? style.end : '');
        await spark.fs.put(new Blob([Buffer.from(text, style.encoding)]), '/table', {
          overwrite: true,
        });
        const read = await withSettings(spark, { [SPLIT]: splitBytes }, () =>
          spark.read.load('/table'),
        );
        expect([read.schema.map(({ type }) => type), sorted(await rowsOf(read))]).toEqual([
          types,
          sorted(rows),
        ]);
      },
    ),
    { seed: SEED, numRuns: 150 },
  ));

test('JSON cut anywhere reads back', () =>
  fc.assert(
    fc.asyncProperty(
      table,
      fc.constantFrom(0, 1, 2),
      fc.integer({ min: 7, max: 300 }),
      async ({ types, first, rest }, indent, splitBytes) => {
        const records = [first, ...rest].map((row) =>
          Object.fromEntries(types.map((_, i) => [`col${i}`, row[i]])),
        );
        const text =
          indent === 0
            ? records.map((record) => JSON.stringify(record)).join('\r\n')
            : JSON.stringify(records, null, indent - 1);
        const read = await withSettings(spark, { [SPLIT]: splitBytes }, () =>
          spark.read.load(new Blob([text])),
        );
        expect(sorted(await rowsOf(read))).toEqual(sorted([first, ...rest]));
      },
    ),
    { seed: SEED, numRuns: 40 },
  ));

test('doubles are read to the nearest, as Number reads them', () => {
  const digits = fc.stringMatching(/^-?[1-9]\d{0,11}\.\d{0,14}$/);
  const property = fc.property(
    fc.oneof(
      digits,
      fc.stringMatching(/^-?(0|[1-9]\d{0,9})(\.\d{0,5})?$/),
      fc.double({ noNaN: true, noDefaultInfinity: true }).map(String),
      fc.double({ min: 0, max: 99, noNaN: true }).map((x) => x.toFixed(18)),
    ),
    (text) => {
      const values = new Float64Array(1);
      parseDouble(new Cells(Buffer.from(text), Int32Array.of(0, text.length), 0, 2, 1), values, 0);
      expect(values[0]).toBe(Number(text));
    },
  );
  fc.assert(property, { seed: SEED, numRuns: 20_000 });
});

const ORIGINALS = [
  readFileSync('public/datasets/synthetic_invoices.csv').subarray(0, 900),
  Buffer.from('sep=;\nTitle\n"a";b\n"x\r\ny";1.234,5\n"q""";03.04.2024\n'),
  Buffer.from('{"a":[1,{"b":"x\\"y"}],"c":1e5}\n{"a":[],"c":null}\n'),
  Buffer.from('[{"a":1},\n{"a":"]"}]'),
  Buffer.from('1 1:0.5 3:-2\n0 2:1 4:1\n'),
  readFileSync('tests/engine/formats/fixtures/invoices.zip'),
];

test('a mutated file ends in a table or a coded error', () => {
  const edit = fc.tuple(
    fc.nat(),
    fc.nat(3),
    fc.oneof(
      fc.uint8Array({ maxLength: 3 }),
      fc.constantFrom(...'"\n\r,;\\[]{}:\0 ').map((char) => Buffer.from(char)),
    ),
  );
  const property = fc.asyncProperty(
    fc.constantFrom(...ORIGINALS),
    fc.array(edit, { maxLength: 8 }),
    fc.constantFrom(64, 4096),
    async (original, edits, splitBytes) => {
      const bytes = edits.reduce(
        (all, [place, cut, added]) =>
          Buffer.concat([
            all.subarray(0, place % (all.length + 1)),
            added,
            all.subarray((place % (all.length + 1)) + cut),
          ]),
        original,
      );
      const outcome = await withSettings(spark, { [SPLIT]: splitBytes }, async () => {
        const read = await spark.read.load(new Blob([bytes]));
        return (await read.collect()).length === (await read.count()) ? 'table' : 'miscounted';
      }).catch((error) => (error.code === 'INTERNAL' ? error.stack : error.code));
      expect(outcome).toMatch(
        /^(table|EMPTY_FILE|BINARY_FILE|UNSUPPORTED_FEATURE|MALFORMED_FILE|LIMIT_EXCEEDED)$/,
      );
    },
  );
  return fc.assert(property, { seed: SEED, numRuns: 400 });
});
