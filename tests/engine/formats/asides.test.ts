import { expect, test } from 'vitest';
import { useCluster, withSettings } from '../../support/cluster.ts';
import { expectError, rowsOf } from '../../support/expect.ts';

// Lines that stand beside a table are set aside and named; a row never is.

const spark = await useCluster();
const file = (content) => new File([content], 'a.csv');
const read = (content, options = {}) => spark.read.load(file(content), options);
const sorted = (rows) => rows.map((row) => JSON.stringify(row)).sort();

const HEADER = 'id,town,rain\n';
const BODY = '1,Bogor,8.5\n2,Solo,4\n3,Palu,1.25\n';
const ROWS = [
  [1, 'Bogor', 8.5],
  [2, 'Solo', 4],
  [3, 'Palu', 1.25],
];
const among = (line) => HEADER + BODY.replace('\n', `\n${line}\n`);
const closed = (lines) => `${HEADER}${BODY}${lines}\n`;

test.each([
  [`# Log, part 2\n#\n# by id, town, rain\n${HEADER}${BODY}`, /comments.*line 4.*skipRows/],
  [`% a;b;c;d\n// "open\n${HEADER}${BODY}`, /comments.*line 3/],
  [among('# gauge moved, "north, by 2 m'), /comment line.*line 3.*comment to ""/],
  [among('#checked'), /comment line/],
  [among('id,town,rain'), /repeated header.*line 3.*skipRepeatedHeaders/],
  [among('\ufeffid,town,rain'), /repeated header/],
  [`${HEADER},,mm\n${BODY}`, /units.*",,mm".*line 2.*headerRows to 1/],
  [`${HEADER}[-],,(mm/day)\n${BODY}`, /units/],
  [`${HEADER}-,,-\n${BODY}`, /units/],
  [`${HEADER}int,string,float\n${BODY}`, /units/],
  [`${HEADER}Nomor,Kota,Curah hujan\n${BODY}`, /second header/],
  [`,Gauge,Gauge\n${HEADER}${BODY}`, /several rows.*Line 2.*skipRows/],
  [closed('Total,,13.75'), /closing line, "Total,,13.75".*line 5.*skipFooter to 0/],
  [closed('\nSource: BPS, 2024\nFigures are provisional\n,,'), /3 closing lines/],
  [closed('Source: BMKG,BPS'), /closing line/],
  [closed('Rata-rata,,4.58'), /closing line/],
  [`\`\`\`csv\n${closed('```')}`, /title.*closing line/],
  [closed('Prepared by the weather desk,,'), /closing line/],
  [closed('\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0'), /closing line/],
  [
    ' id | town  | rain\n----+-------+-----\n  1 | Bogor |  8.5\n  2 | Solo  |    4\n  3 | Palu  | 1.25\n(3 rows)\n',
    /line 2.*"\(3 rows\)"/,
  ],
  ['# id town rain\n1 Bogor 8.5\n# a note\n2 Solo 4\n3 Palu 1.25\n', /comment line/],
])('%j gives the table alone', async (text, warning) => {
  const { table, options } = await spark.read.inspect(file(text));
  expect([table.columns, await rowsOf(table)]).toEqual([['id', 'town', 'rain'], ROWS]);
  expect(table.warnings.join()).toMatch(warning);
  expect(await rowsOf(await read(text, options))).toEqual(ROWS);
});

test.each([
  ['colour,n\n#FF0000,1\n#00FF00,2\nblue,3\n#0000FF\n', 4],
  ['#FF0000,red,1\n#00FF00,green,2\nnone,clear,3\n', 3],
  ['#,name\n1,Ani\n2,Budi\n', 2],
  ['rank,name\n1,Ani\n#2,Budi\n# 3,Cici\n#4\n#N/A,Dedi\n', 5],
  ['tag\n#one\n# two words\nplain\n', 3],
  ['measure,n\n# of staff,5\n% growth,2\nrent,3\n# of sites\n', 4],
  ['name,age,kg\nAni,unknown,absent\nBudi,5,20\nCici,6,22\n', 3],
  ['nama,jan,feb,mar\nAni,sakit,izin,alpa\nBudi,5,20,1\nCici,6,22,2\n', 3],
  ['nama,n,n\nAni,sakit,izin\nBudi,5,20\nCici,6,22\n', 3],
  ['name,grade\nAni,A\nBudi,5\nCici,6\nDedi,7\nEka,8\n', 5],
  ['id,a,b\nn/a,n/a,n/a\n1,2,3\n4,5,6\n', 3],
  [closed('4,Ambon'), 4],
  [closed('4'), 4],
  [closed('n/a,n/a,n/a'), 4],
  [closed('X9'), 4],
  [closed('4,Total,13.75'), 4],
  ['customer,spend\nShell,10\nEsso,20\nBP,5\nTotal,40\n', 4],
  ['customer,spend\nShell,10\nEsso,20\nSumber Rejeki Abadi\n', 3],
  ['id,text\n1,a\n2,"b\n# c d\nid,text\nSource: e"\n', 2],
  ['word\nword\napple\n', 2, { header: true }],
])('%j keeps its %i rows', async (text, count, options = {}) =>
  expect(await (await read(text, options)).count()).toBe(count),
);

test('in a table of text, a repeated header goes and a repeated row stays', async () => {
  expect(await (await read('name,city\nAni,Solo\nname,city\nBudi,Palu\n')).count()).toBe(2);
  expect(await (await read('Ani,Solo\nBudi,Palu\nAni,Solo\n')).count()).toBe(3);
});

test('a total under names goes only if it adds them up', async () => {
  const table = await read('shop,n,sales\nA,1,0.1\nB,2,0.2\nC,4,7\nTotal,7,7.3\nSource: tills\n');
  expect([await table.count(), table.warnings]).toEqual([3, [expect.stringMatching(/2 closing/)]]);
});

test.each([
  [among('# a note'), { comment: '' }, 4],
  [among('id,town,rain'), { skipRepeatedHeaders: false }, 4],
  [`${HEADER},,mm\n${BODY}`, { headerRows: 1 }, 4],
  [`,Gauge,Gauge\n${HEADER}${BODY}`, { skipRows: 0 }, 4],
  [closed('(3 rows)'), { skipFooter: 0 }, 4],
  [closed('(3 rows)'), { schema: 'a int, b string, c double' }, 4],
  [closed(''), { skipFooter: 2 }, 1],
  [closed(''), { skipFooter: 9 }, 0],
  [closed(''), { headerRows: 3 }, 1],
])('%j obeys %j', async (text, options, count) => {
  const table = await read(text, options);
  expect(await table.count()).toBe(count);
  expect(table.warnings.join()).not.toMatch(/skipped/);
});

test('options that forbid a guess refuse the file', async () => {
  await expectError(() => read(closed('(3 rows)'), { mode: 'FAILFAST' }), 'MALFORMED_FILE', /5/);
  await expectError(
    () => read(BODY, { header: false, headerRows: 2 }),
    'INVALID_ARGUMENT',
    /needs a header/,
  );
});

test.each([11, 997, 2 ** 20])('splits of %i bytes make no difference', async (bytes) => {
  const block = `${HEADER},,mm\n${BODY.repeat(bytes < 100 ? 2 : 90)}# shift ends, gauge emptied\n`;
  const text = `${block.repeat(3)}Total,,99\n(many rows, more to come)\n`.replaceAll('\n', '\r\n');
  const table = await withSettings(spark, { 'spark.sql.files.maxPartitionBytes': bytes }, () =>
    read(text),
  );
  const rows = Array.from({ length: bytes < 100 ? 6 : 270 }, () => ROWS).flat();
  expect(sorted(await rowsOf(table))).toEqual(sorted(rows));
  expect(table.warnings.join()).toMatch(/3 comment lines.*4 repeated header.*2 closing lines/);
});

test('the parts that a writer made hold nothing but rows', async () => {
  const rows = [
    { a: '1', b: 'x' },
    { a: 'a', b: 'b' },
    { a: '# c', b: ' d' },
    { a: 'Source: e', b: null },
  ];
  await spark.createDataFrame(rows).coalesce(1).write.csv('/written', { header: true });
  expect(await (await spark.read.csv('/written')).count()).toBe(4);
});

test('a zero byte is a missing value', async () => {
  expect(await rowsOf(await read('a,b,c\n1,\0,x y\n2\0,3,\0\n'))).toEqual([
    [1, null, 'x y'],
    [2, 3, null],
  ]);
});
