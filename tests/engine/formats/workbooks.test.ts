import { strToU8, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { useCluster } from '../../support/cluster.ts';
import { expectError, rowsOf } from '../../support/expect.ts';

const spark = await useCluster();
const load = (bytes, options = {}) => spark.read.load(new File([bytes], 'book.xlsx'), options);

const text = (value) => `<c t="inlineStr"><is><t>${value}</t></is></c>`;
const number = (value, style = 0) => `<c s="${style}"><v>${value}</v></c>`;
const cell = (value) => {
  if (typeof value === 'number') return number(value);
  return value.startsWith('<') ? value : text(value);
};
const sheetData = (rows) =>
  `<sheetData>${rows.map((row) => `<row>${row.map(cell).join('')}</row>`).join('')}</sheetData>`;
const SMALL = sheetData([
  ['item', 'n'],
  ['x', 1],
]);

/** Style 1 has the number format `format`, which is a pattern or the number of a built-in one. */
function workbook(sheets, { format = 0 as string | number, settings = '', strings = '' } = {}) {
  const all = typeof sheets === 'string' ? [{ xml: sheets }] : sheets;
  const link = (id, kind, target) =>
    `<Relationship Id="${id}" Type="http://purl.oclc.org/ooxml/officeDocument/relationships/${kind}" Target="${target}"/>`;
  const isCustom = typeof format === 'string';
  const parts = {
    'xl/workbook.xml': `<workbook>${settings}<sheets>${all.map(({ state = 'visible' }, i) => `<sheet name="S${i}" state="${state}" rel:id="r${i}"/>`).join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${all.map(({ kind = 'worksheet' }, i) => link(`r${i}`, kind, `/xl/s${i}.xml`)).join('')}${link('a', 'styles', 'styles.xml')}${link('b', 'sharedStrings', 'strings.xml')}</Relationships>`,
    'xl/styles.xml': `<styleSheet><numFmts><numFmt numFmtId="164" formatCode='${format}'/></numFmts><cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs><xf/><xf numFmtId="${isCustom ? 164 : format}"/></cellXfs></styleSheet>`,
    'xl/strings.xml': `<sst>${strings}</sst>`,
    ...Object.fromEntries(
      all.map(({ xml }, i) => [`xl/s${i}.xml`, `<worksheet>${xml}</worksheet>`]),
    ),
  };
  return zipSync(
    Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)])),
  );
}

const column = (...cells) => sheetData([['id', 'v'], ...cells.map((value, i) => [i, value])]);
const valuesOf = async (bytes) => (await rowsOf(await load(bytes))).map(([, value]) => value);

test.each([
  ['[h]:mm:ss', 1.5625, '37:30:00'],
  [46, 1.5625, '37:30:00'],
  ['[mm]:ss', -0.25, '-06:00:00'],
  ['h:mm AM/PM', 0.75, '18:00:00'],
  ['h:mm', 1.25, '30:00:00'],
  ['mm:ss.0', 1.5 / 86_400, '00:00:01.5'],
  ['h:mm', 45_292.5, new Date('2024-01-01T12:00Z')],
  ['yyyymmdd', 45_292, new Date('2024-01-01')],
  ['ddmmyy', 45_292, new Date('2024-01-01')],
  ['mmmm', 45_292, new Date('2024-01-01')],
  ['dddd', 45_292, new Date('2024-01-01')],
  ['[$-421]dd\\ mmmm\\ yyyy;@', 45_292, new Date('2024-01-01')],
  [31, 45_292, new Date('2024-01-01')],
  [14, 1, new Date('1900-01-01')],
  [14, 61, new Date('1900-03-01')],
  [22, 2_958_465.999_999_999, new Date('9999-12-31T23:59:59.999Z')],
  ['0.0 "days"', 3.5, 3.5],
  ['[Red]0.00\\m', 3.5, 3.5],
  ['0.00E+00', 1500, 1500],
  ['0%', 0.125, 0.125],
  ['00000', 501, '00501'],
  ['000\\-0000', 12_345, '001-2345'],
])('the format %s of %d', async (format, stored, value) => {
  expect(await valuesOf(workbook(column(number(stored, 1)), { format }))).toEqual([value]);
});

test.each(['1', 'true'])('dates count from 1904 if the flag is %s', async (flag) => {
  const settings = `<workbookPr date1904="${flag}"/>`;
  const book = workbook(column(number(43_830, 1), number(0, 1)), { format: 14, settings });
  expect(await valuesOf(book)).toEqual([new Date('2024-01-01'), new Date('1904-01-01')]);
});

test.each([
  ['versions', ['1.10', '1.1', '2.0'], ['1.10', '1.1', '2.0']],
  ['a version among numbers', [1.1, '1.10'], ['1.1', '1.10']],
  ['codes', ['1E5', '2E3'], ['1E5', '2E3']],
  ['a slip among amounts', [1.5, '2.50'], [1.5, 2.5]],
  ['booleans', ['<c t="b"><v>1</v></c>', '<c t="b"><v>0</v></c>'], [true, false]],
  ['ISO dates', ['<c t="d"><v>2024-02-29T00:00:00Z</v></c>'], [new Date('2024-02-29')]],
  ['escapes', ['a_x000A_b &amp;#128512; &#128512;'], ['a\nb &#128512; 😀']],
])('cells that hold %s', async (_, cells, values) => {
  expect(await valuesOf(workbook(column(...cells)))).toEqual(values);
});

test('rich text is joined, without its guide to pronunciation', async () => {
  const strings = '<si/><si><r><t>to</t></r> <r><t> Kyoto</t></r><rPh><t>kyo</t></rPh></si>';
  const book = workbook(column('<c t="s"><v>1</v></c>', '<c t="s"><v>0</v></c>'), { strings });
  expect(await valuesOf(book)).toEqual(['to Kyoto', null]);
});

test('tags may have a prefix', async () => {
  const table = await load(workbook(SMALL.replace(/<\/?/g, '$&x:')));
  expect(await rowsOf(table)).toEqual([['x', 1]]);
});

test.each([
  [column(1, '<c t="e"><v>#REF!</v></c>'), [1, null], /an error.*\(B3\)/],
  [column(1, '<c><f>B2*2</f><v/></c>'), [1, null], /formulas.*without results \(B3\)/],
  [column('<c><f>A2+1</f><v>0</v></c>'), [0], /formulas that all give 0 \(B2\)/],
  [column(1, '<c/>') + '<mergeCell ref="B2:B3"/>', [1, null], /merged cells \(B2:B3\)/],
  [column(1, 2).replace(/(.*)<row>/, '$1<row hidden="1">'), [1, 2], /hidden rows \(3\)/],
  ['<col min="2" max="2" hidden="1"/>' + column(1), [1], /hidden columns \(B\)/],
])('a warning names what the table cannot show: %#', async (xml, values, warning) => {
  const book = workbook(xml, { settings: '<calcPr fullCalcOnLoad="1"/>' });
  expect(await valuesOf(book)).toEqual(values);
  expect((await load(book)).warnings).toEqual([expect.stringMatching(warning)]);
});

test('a table may start anywhere, under a merged title', async () => {
  const at = (place, value) => cell(value).replace('<c', `<c r="${place}"`);
  const table = await load(
    workbook(
      `<sheetData><row>${text('Stock')}</row><row r="4">${at('C4', 'item')}${text('n')}</row>` +
        `<row>${at('C5', 'x')}${number(1)}</row></sheetData><mergeCell ref="A1:D1"/>`,
    ),
  );
  expect(table.columns).toEqual(['item', 'n']);
  expect(await rowsOf(table)).toEqual([['x', 1]]);
  expect(table.warnings).toEqual([expect.stringMatching(/read from line 4/)]);
});

test('charts, and hidden and empty sheets, are passed over', async () => {
  const book = workbook([
    { kind: 'chartsheet', xml: '' },
    { state: 'veryHidden', xml: column(7) },
    { xml: '<sheetData/>' },
    { xml: SMALL },
  ]);
  const { table, sheets } = await spark.read.inspect(new Blob([book]));
  expect(sheets).toEqual(['S1', 'S2', 'S3']);
  expect(await rowsOf(table)).toEqual([['x', 1]]);
  expect(table.warnings.join()).toMatch(/"S3" was read.*"S1"/);
  expect(await rowsOf(await load(book, { sheet: 'S1' }))).toEqual([[0, 7]]);
  await expectError(() => load(workbook('<sheetData/>')), 'EMPTY_FILE', /no rows/);
});
