import fc from 'fast-check';
import { expect, test } from 'vitest';
import { useCluster } from '../../support/cluster.ts';
import { rowsOf } from '../../support/expect.ts';

const spark = await useCluster();
const SEED = Number(process.env.SEED ?? 5);
const RUNS = Number(process.env.RUNS ?? 150);

const ODD_TEXTS = [
  ...[
    '',
    ' ',
    ' a ',
    '/',
    '..',
    '.',
    '%',
    '%2F',
    '%u0041',
    'a=b',
    '*',
    '__HIVE_DEFAULT_PARTITION__',
  ],
  ...['007', '1', '1.0', '1,5', '12E3', 'true', '2024-01-02', 'NA', 'null', 'NaN', 'Total', 'c0'],
  ...[
    '\u00e9',
    'e\u0301',
    '\u0338',
    '😀',
    '\ufeffx',
    '\0',
    '\x01',
    '# note',
    'sep=;',
    '%PDF-1',
    '<html>',
  ],
  ...[
    '"',
    '""',
    "'",
    '\\',
    '\\"',
    'a,b',
    'a;b',
    'a|',
    '\t',
    'a\nb',
    '\r\n',
    '{"a":1}',
    'x'.repeat(300),
  ],
];
const days = fc.integer({ min: -30_000, max: 40_000 });
const VALUES = {
  string: fc.constantFrom(...ODD_TEXTS),
  int: fc.integer(),
  long: fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n }),
  double: fc.oneof(fc.double(), fc.constantFrom(0, -0, NaN, -Infinity, 1, 1.234)),
  float: fc.float(),
  boolean: fc.boolean(),
  'decimal(12,2)': fc.integer().map((cents) => cents / 100),
  date: days.map((day) => new Date(day * 864e5)),
  timestamp: fc.oneof(
    days.map((day) => new Date(day * 86_399_123)),
    fc.constant(new Date('9999-12-31T23:59:59Z')),
  ),
};
const NAMES = ['c0', 'Amount', 'a b', 'x=y/z%', '_id', 'größe', '2024', 'a,"b"'];

const column = fc.record({
  name: fc.constantFrom(...NAMES),
  type: fc.oneof(fc.constant('string'), fc.constantFrom(...Object.keys(VALUES))),
});

const csvOptions = fc.record(
  {
    header: fc.boolean(),
    sep: fc.constantFrom(';', '\t', ' ', '||', ', '),
    quote: fc.constant("'"),
    escape: fc.constant('\\'),
    quoteAll: fc.boolean(),
    nullValue: fc.constantFrom('NA', '\\N', 'no, none'),
  },
  { requiredKeys: [] },
);

const scenario = fc
  .uniqueArray(column, { selector: ({ name }) => name, minLength: 1, maxLength: 4 })
  .chain((columns) => {
    const row = fc.tuple(...columns.map(({ type }) => fc.option(VALUES[type], { freq: 4 })));
    const write = fc.record({
      mode: fc.constantFrom('append', 'append', 'overwrite', 'ignore', 'error'),
      rows: fc.array(row, { maxLength: 6 }),
      parts: fc.integer({ min: 1, max: 3 }),
      isReversed: fc.boolean(),
    });
    return fc.record({
      columns: fc.constant(columns),
      folders: fc.nat(columns.length - 1),
      format: fc.constantFrom('csv', 'csv', 'json', 'parquet', 'table', 'text'),
      csv: csvOptions,
      writes: fc.array(write, { minLength: 1, maxLength: 3 }),
    });
  })
  .filter(
    ({ format, columns, folders }) =>
      format !== 'text' || (folders === columns.length - 1 && columns[0].type === 'string'),
  );

/** What no format can keep, here or in Spark. */
function asKept(value, isFolder, { format, csv }) {
  if (isFolder) return value === '' ? null : value;
  if (format === 'csv') return value === '' || value === csv.nullValue ? null : value;
  return format === 'text' ? (value ?? '') : value;
}

function sorted(rows) {
  const shown = (value) =>
    Object.is(value, -0) ? '-0' : `${typeof value} ${value?.toISOString?.() ?? value}`;
  return rows.map((row) => JSON.stringify(row.map(shown))).sort();
}

let lastTable = 0;

test('random tables, written in any format and mode, read back the same', () =>
  fc.assert(
    fc.asyncProperty(scenario, async (given) => {
      const { columns, folders, format, csv, writes } = given;
      const name = `random_${++lastTable}`;
      const first = columns.length - folders;
      const partitionBy = columns.slice(first).map((own) => own.name);
      let expected;
      for (const { mode, rows, parts, isReversed } of writes) {
        // A line break in a text file starts a row, and one of control characters is called binary.
        const held = rows.filter(([value]) => format !== 'text' || !/[^\t\P{Cc}]/u.test(value));
        const table = spark.createDataFrame(held, columns);
        const order =
          isReversed && expected && mode === 'append' ? table.columns.toReversed() : table.columns;
        const { write } = table.select(order.map((own) => table.col(own))).repartition(parts);
        const options = { mode, partitionBy, ...(format === 'csv' && csv) };
        const saving =
          format === 'table'
            ? write.saveAsTable(name, options)
            : write[format](`/${name}`, options);
        if (expected && mode === 'error') await expect(saving).rejects.toThrow(/exists already/);
        else await saving;
        const kept = (await rowsOf(table)).map((row) =>
          row.map((value, i) => asKept(value, i >= first, given)),
        );
        if (!expected || mode === 'overwrite') expected = kept;
        else if (mode === 'append') expected.push(...kept);
      }
      const read = await (format === 'table' ? spark.table(name) : spark.read.load(`/${name}`));
      const schema = spark.createDataFrame([], columns).schema.map((field, i) => {
        if (i < first && format === 'csv' && !csv.header) return { ...field, name: `_c${i}` };
        return i < first && format === 'text' ? { ...field, name: 'value' } : field;
      });
      expect([read.schema, sorted(await rowsOf(read))]).toEqual([schema, sorted(expected)]);
    }),
    { seed: SEED, numRuns: RUNS },
  ));
