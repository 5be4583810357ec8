import { expect, test } from 'vitest';
import { useCluster, withSettings } from '../../support/cluster.ts';
import { expectError, rowsOf } from '../../support/expect.ts';

const spark = await useCluster();
const read = (content, options = {}) => spark.read.csv(new File([content], 'a.csv'), options);
const day = (iso) => new Date(iso);

async function column(cells, options = {}) {
  const table = await read(`id;x\n${cells.map((cell, i) => `${i};${cell}`).join('\n')}`, options);
  return [
    table.schema[1].type,
    (await rowsOf(table)).map(([, value]) => value),
    table.warnings.join(' '),
  ];
}

test.each([
  [['1', '-2', ''], 'integer', [1, -2, null]],
  [['1', '2147483648', '9223372036854775807'], 'long', [1, 2147483648, 9223372036854775807n]],
  [['1', '9223372036854775808'], 'string', ['1', '9223372036854775808']],
  [['007', '12'], 'string', ['007', '12']],
  [['+6281234567890', '+4915112345678'], 'string', ['+6281234567890', '+4915112345678']],
  [['1.5', 'NaN', '-Inf', '1e-3', ' 2 '], 'double', [1.5, NaN, -Infinity, 0.001, 2]],
  [['1', 'NA', 'null', '-', '#N/A', '?'], 'integer', [1, null, null, null, null, null]],
  [['1.234.567', '12'], 'integer', [1234567, 12]],
  [['Rp 15.000,-', 'Rp1.250.000'], 'integer', [15000, 1250000]],
  [
    ['(1,200.50)', '12,34,567.25', "1'000.5", '−3', '4-'],
    'double',
    [-1200.5, 1234567.25, 1000.5, -3, -4],
  ],
  [['TRUE', 'false', ''], 'boolean', [true, false, null]],
  [['Yes', 'None', '-'], 'string', ['Yes', 'None', '-']],
  [['01/02/2024', '01/13/2024'], 'date', [day('2024-01-02'), day('2024-01-13')]],
  [
    ['3. März 2024', 'Feb 29, 2024', '5-Mei-2021'],
    'date',
    [day('2024-03-03'), day('2024-02-29'), day('2021-05-05')],
  ],
  [
    ['2024-01-05', '2024/1/5 12:30 AM', '2024-01-05T07:00:00+07:00'],
    'timestamp',
    [day('2024-01-05'), day('2024-01-05T00:30Z'), day('2024-01-05')],
  ],
  [['1.2.10', '3.4.11'], 'string', ['1.2.10', '3.4.11']],
  [['192.168.100.200', '10.100.200.150'], 'string', ['192.168.100.200', '10.100.200.150']],
  [['1E5', '2e3', '7'], 'double', [1e5, 2000, 7]],
  [['12E3', '2.5E-1'], 'double', [12_000, 0.25]],
  [
    ['14 Pebruari 1975', "Jum'at, 7 Nopember 1975", '17-Agust-1975'],
    'date',
    [day('1975-02-14'), day('1975-11-07'), day('1975-08-17')],
  ],
  [['', ''], 'string', [null, null]],
])('%j is %s', async (cells, type, values) =>
  expect(await column(cells)).toEqual([type, values, '']),
);

test.each([
  [['1.250', '12.500'], [1250, 12500], /"x".*"1.250".*set decimal to "."/],
  [['03/04/2024'], [day('2024-04-03')], /"x".*read day first.*dayFirst to false/],
  [['1', '#DIV/0!', '２'], [1, null, 2], /"#DIV\/0!", read as missing/],
  [['12E3', '5E2', '400'], ['12E3', '5E2', '400'], /"x" holds codes/],
  [['7E450', '1E2'], ['7E450', '1E2'], /"x" holds codes/],
  [['RM101', 'RM102'], [101, 102], /RM before its digits/],
  [['31.12.99'], [day('1999-12-31')], /two-digit years/],
  [['12.5%', '3%'], [0.125, 0.03], /percentages/],
  [['$5', '€6'], [5, 6], /mixes the units \$ and €/],
  [['red', 'NA', 'N/A'], ['red', null, null], /"NA" and "N\/A", read as missing/],
  [['ZA', 'NA', 'N/A'], ['ZA', 'NA', null], /"NA" among other codes/],
  [
    ['1', '2', '3', '4', 'five'],
    ['1', '2', '3', '4', 'five'],
    /mostly numbers.*line 6 holds "five"/,
  ],
])('%j is read with a warning', async (cells, values, warning) => {
  expect((await column(cells)).slice(1)).toEqual([values, expect.stringMatching(warning)]);
});

test.each([
  [['1.250'], { decimal: '.' }, [1.25]],
  [['03/04/2024'], { dayFirst: false }, [day('2024-03-04')]],
  [['NA', 'x'], { nullValue: 'x' }, ['NA', null]],
  [['-999', '4'], { nullValue: '-999' }, [null, 4]],
  [['20240229'], { dateFormat: 'yyyyMMdd' }, [day('2024-02-29')]],
  [['5|2024 7h'], { timestampFormat: "d|yyyy H'h'" }, [day('2024-01-05T07:00Z')]],
  [['007', 'NA'], { inferSchema: false }, ['007', 'NA']],
  [['12E3'], { schema: 'id int, x double' }, [12_000]],
  [['007', '1'], { schema: 'id int, x int' }, [7, 1]],
  [['1,50'], { schema: 'id int, x decimal(4,1)' }, [1.5]],
  [['"a"'], { quote: '' }, ['"a"']],
  [['|a^|;b|'], { quote: '|', escape: '^', sep: ';' }, ['a|;b']],
  [[' a ', ' b'], { ignoreLeadingWhiteSpace: false, ignoreTrailingWhiteSpace: true }, [' a', ' b']],
  [['1\n# a note; of no use', '2'], { comment: '#' }, [1, 2]],
])('%j obeys %j', async (cells, options, values) =>
  expect((await column(cells, options)).slice(1)).toEqual([values, '']),
);

test('header, sep, encoding and multiLine are obeyed', async () => {
  expect(await rowsOf(await read('a,b\n1,2', { header: false }))).toEqual([
    ['a', 'b'],
    ['1', '2'],
  ]);
  expect((await read('1,2\n3,4', { header: true })).columns).toEqual(['1', '2']);
  expect((await read('a,b;c\n1,2;3', { sep: ',' })).columns).toEqual(['a', 'b;c']);
  expect(
    await rowsOf(await read(Uint8Array.of(0x61, 10, 0xb3), { encoding: 'windows-1250' })),
  ).toEqual([['ł']]);
  expect(await (await read('a,b\n1,"x\n2,y"\n', { multiLine: false })).count()).toBe(2);
});

test('the three modes', async () => {
  const text = 'a,b\n1,2\n3\n4,5,6\nx,7\n';
  const withMode = (mode) => read(text, { schema: 'a int, b int', header: true, mode });
  const permissive = await withMode('PERMISSIVE');
  expect(await rowsOf(permissive)).toEqual([
    [1, 2],
    [3, null],
    [4, 5],
    [null, 7],
  ]);
  expect(permissive.warnings.join()).toMatch(
    /too few fields \(line 3\).*too many fields \(line 4\).*does not fit the schema \(line 5\)/,
  );
  expect(await rowsOf((await withMode('DROPMALFORMED')).select('b'))).toEqual([[2]]);
  await expectError(() => withMode('FAILFAST'), 'MALFORMED_FILE', /a\.csv.*line 3/);
});

test('what only the last line shows decides for the whole file', () =>
  withSettings(spark, { 'spark.sql.files.maxPartitionBytes': 50_000 }, async () => {
    const text = `n,day,name,note\n${'1,01/02/2024,plain,"a\nb"\n'.repeat(8000)}2.5,25/02/2024,caf\xe9,"say \\"hi\\", then go"\n3\n`;
    const table = await read(Buffer.from(text, 'latin1'));
    expect(await rowsOf(table.dropna().distinct())).toEqual([
      [1, day('2024-02-01'), 'plain', 'a\nb'],
      [2.5, day('2024-02-25'), 'café', 'say "hi", then go'],
    ]);
    expect(table.warnings.join()).toMatch(/Windows-1252.*line 16003/);
  }));

test('one column, years as names, and the row names that R writes', async () => {
  expect(await rowsOf(await read('price\n1,5\n2,25\n'))).toEqual([[1.5], [2.25]]);
  expect(await rowsOf(await read('city\nNew York\nSan Jose\n'))).toEqual([
    ['New York'],
    ['San Jose'],
  ]);
  expect((await read('country,2019,2020\nPeru,1.5,2\nFiji,3,4\n')).columns).toEqual([
    'country',
    '2019',
    '2020',
  ]);
  expect((await read('"a" "b"\n"1" 5 6\n"2" 7 8\n"3" 7 8\n"4" 7 8\n"5" 7 9\n')).columns).toEqual([
    '_c0',
    'a',
    'b',
  ]);
});

test('a folder of parts is matched by column name, and a glob picks among them', async () => {
  for (const [name, text] of Object.entries({
    'a.csv': 'x,y\n1,2\n',
    'b.csv': 'Y;x;z\n3;4;5\n',
    'c.txt': 'x,y\n6,7\n',
    _SUCCESS: '',
  })) {
    await spark.fs.put(new Blob([text]), `/parts/${name}`);
  }
  const table = await spark.read.load('/parts/*.csv');
  expect(await rowsOf(table.orderBy('x'))).toEqual([
    [1, 2, null],
    [4, 3, 5],
  ]);
  expect([table.warnings.join(), await (await spark.read.csv('/parts')).count()]).toEqual([
    expect.stringMatching(/matched by name/),
    3,
  ]);
});

test.each([
  ['', {}, 'EMPTY_FILE', /a\.csv is empty/],
  [' \n\r\n', {}, 'EMPTY_FILE', /no rows/],
  [new Uint8Array(999).map((_, i) => i * 7), {}, 'BINARY_FILE', /a\.csv holds binary data/],
  ['<!DOCTYPE html><p>Sign in', {}, 'BINARY_FILE', /web page/],
  ['a,'.repeat(30_000), {}, 'LIMIT_EXCEEDED', /20,480 columns/],
  ['a\n1', { headers: true }, 'INVALID_ARGUMENT', /Did you mean "header"/],
  ['a\n1', { encoding: 'klingon' }, 'INVALID_ARGUMENT', /klingon/],
])('bad input is refused (%#)', (content, options, code, message) =>
  expectError(() => read(content, options), code, message),
);

test('a missing path names its nearest neighbour', async () => {
  await spark.fs.put(new Blob(['a\n1']), '/data/sales.csv');
  await expectError(
    () => spark.read.csv('/data/sale.csv'),
    'PATH_NOT_FOUND',
    /Did you mean "sales.csv"/,
  );
});

test('a last row of sums is pointed out', async () => {
  expect((await read('shop,sales\nA,1\nB,2\nTotal,3\n,\n')).warnings.join()).toMatch(
    /ends in a row "Total"/,
  );
});
