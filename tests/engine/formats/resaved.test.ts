import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { tableToIPC } from 'apache-arrow';
import { csvParseRows, dsvFormat } from 'd3-dsv';
import { expect, test } from 'vitest';
import { useCluster } from '../../support/cluster.ts';
import { rowsOf } from '../../support/expect.ts';

// The invoice sample, saved again as people and programs save it, must give the same table.

const spark = await useCluster();
const [NAMES, ...CELLS] = csvParseRows(
  readFileSync('public/datasets/synthetic_invoices.csv', 'utf8'),
).slice(0, 121);
const TYPES = ['string', 'string', 'string', 'integer', 'timestamp', 'double', 'integer', 'string'];
const [DATE, PRICE] = [4, 5];

const instant = (text) => new Date(`${text} UTC`);
const VALUES = CELLS.map((row) =>
  row.map((text, i) =>
    text === '' ? null : i === DATE ? instant(text) : TYPES[i] === 'string' ? text : Number(text),
  ),
);

const write = (rows, sep = ',') => `${dsvFormat(sep).formatRows(rows)}\n`;
// These rows' dates fit either order, so a file in a European style must put the day first.
const EUROPEAN = CELLS.map((row) => row.with(DATE, row[DATE].replace(/^(\d+)\/(\d+)/, '$2/$1')));
const changed = (column, change, sep = ',', rows = CELLS) =>
  write([NAMES, ...rows.map((row) => row.with(column, change(row[column])))], sep);
const dated = (pattern, sep) =>
  changed(
    DATE,
    (text) => {
      const [y, m, d, time] = instant(text).toISOString().slice(0, 16).split(/[-T]/);
      return pattern({ y, m, d, time });
    },
    sep,
  );
const lines = (cell, sep, end = '\n') =>
  [NAMES, ...CELLS].map((row) => row.map(cell).join(sep) + end).join('');
const quoted = (text) => `"${text.replaceAll('"', '""')}"`;
const CLEAN = write([NAMES, ...CELLS]);
const RECORDS = VALUES.map((row) => Object.fromEntries(row.map((value, i) => [NAMES[i], value])));
const fixture = (name) => readFileSync(`tests/engine/formats/fixtures/${name}`);

const SAME = {
  'a byte-order mark': `\ufeff${CLEAN}`,
  'UTF-16, little-endian': Buffer.from(`\ufeff${CLEAN}`, 'utf16le'),
  'UTF-16, big-endian and unmarked': Buffer.from(CLEAN, 'utf16le').swap16(),
  CRLF: CLEAN.replaceAll('\n', '\r\n'),
  CR: CLEAN.replaceAll('\n', '\r'),
  'no last line end': CLEAN.trimEnd(),
  semicolons: write([NAMES, ...EUROPEAN], ';'),
  tabs: write([NAMES, ...CELLS], '\t'),
  pipes: write([NAMES, ...CELLS], '|'),
  'two colons': lines(String, '::'),
  'runs of spaces': lines((text) => quoted(text).padEnd(26), ' '),
  'a sep= line': `sep=;\n${write([NAMES, ...EUROPEAN], ';')}`,
  'blank lines': `\n \n${CLEAN.replaceAll('\n', '\n\n')}`,
  'trailing separators': CLEAN.replaceAll('\n', ',,\n'),
  'padding around values': lines((text) => (/[",]/.test(text) ? quoted(text) : text), ' , '),
  'padding around quotes': lines((text) => ` ${quoted(text)}\t`, ','),
  'backslash escapes': lines((text) => JSON.stringify(text), ','),
  'single quotes': lines((text) => `'${text}'`, ','),
  'decimal commas': changed(PRICE, (text) => text.replace('.', ','), ';', EUROPEAN),
  'quoted decimal commas': changed(PRICE, (text) => text.replace('.', ','), ',', EUROPEAN),
  'a currency before': changed(PRICE, (text) => `£${text}`),
  'a currency after': changed(PRICE, (text) => `${text.replace('.', ',')}\u00a0€`, ';', EUROPEAN),
  'markers for missing numbers': changed(6, (text) => text || 'N/A'),
  'ISO dates': dated(({ y, m, d, time }) => `${y}-${m}-${d}T${time}:00Z`),
  'day-first dates': dated(({ y, m, d, time }) => `${d}.${m}.${y} ${time}`, ';'),
  'month names': dated(
    ({ y, m, d, time }) => `${d} ${{ 12: 'Desember', '01': 'Jan' }[m]} ${y} ${time}`,
  ),
  gzip: gzipSync(CLEAN),
  'JSON Lines': RECORDS.map((record) => JSON.stringify(record)).join('\r\n'),
  'a JSON array': JSON.stringify(RECORDS, null, 2),
  'gzipped UTF-16 JSON': gzipSync(Buffer.from(`\ufeff${JSON.stringify(RECORDS)}`, 'utf16le')),
  Parquet: fixture('invoices.parquet'),
  Feather: fixture('invoices.feather'),
  'an Arrow stream': tableToIPC(await spark.createDataFrame(RECORDS).toArrow()),
};

const WARNED = {
  'Windows-1252': [
    Buffer.from(
      changed(PRICE, (text) => `£${text}`),
      'latin1',
    ),
    /Windows-1252/,
  ],
  'title lines': [`Invoice lines\nExported on Monday, by the shop\n\n${CLEAN}`, /title.*line 4/],
  "Excel's padded title and empty rows": [
    `Invoice lines,,,,,,,\n,,,,,,,\n${CLEAN},,,,,,,\n`,
    /nothing but separators \(line 124\)/,
  ],
  'stray quotes': [lines((text) => `"${text}"`, ','), /stray or unclosed quote \(lines/],
  'short rows': [write([[...NAMES, ''], ...CELLS]), /120 rows with too few fields/],
  'long rows': [CLEAN.replace(/\n$/, ',extra\n'), /1 row with too many fields \(line 121\)/],
  'a workbook': [fixture('invoices.xlsx'), /several sheets, and "Invoices" was read/],
};

async function expectSame(content, names = NAMES) {
  const table = await spark.read.load(new Blob([content]));
  expect(table.schema.map(({ name, type }) => [name, type.replace('long', 'integer')])).toEqual(
    names.map((name, i) => [name, TYPES[i]]),
  );
  expect(await rowsOf(table)).toEqual(VALUES);
  return table.warnings.join('\n');
}

test.each(Object.keys(SAME))('%s', async (name) =>
  expect(await expectSame(SAME[name])).toMatch(/^$|InvoiceDate/),
);

test.each(Object.keys(WARNED))('%s, with a warning', async (name) =>
  expect(await expectSame(WARNED[name][0])).toMatch(WARNED[name][1]),
);

test('no header', async () =>
  expect(
    await expectSame(
      write(CELLS),
      NAMES.map((_, i) => `_c${i}`),
    ),
  ).toMatch(/no header/));

test('blank, repeated and padded names', async () => {
  await expectSame(write([['', ' a.b ', 'é é', 'x', 'X', ...NAMES.slice(5)], ...CELLS]), [
    '_c0',
    'a.b',
    'é é',
    'x3',
    'X4',
    ...NAMES.slice(5),
  ]);
});

test('a zip of parts, which like a folder is read largest first', async () => {
  const rows = await rowsOf(await spark.read.load(new Blob([fixture('invoices.zip')])));
  expect(rows).toEqual([...VALUES.slice(60), ...VALUES.slice(0, 60)]);
});
