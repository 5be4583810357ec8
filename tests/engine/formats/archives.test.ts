import { gzipSync } from 'node:zlib';
import { strToU8, zipSync } from 'fflate';
import { packTar } from 'modern-tar';
import { expect, test } from 'vitest';
import { useCluster } from '../../support/cluster.ts';
import { expectError, rowsOf } from '../../support/expect.ts';

const spark = await useCluster();
const load = (bytes) => spark.read.load(new File([bytes], 'packed'));
const zip = (names) =>
  zipSync(Object.fromEntries(names.map((name, i) => [name, strToU8(`id,v\n${i},a\n`)])));

test.each([
  'licenses_2023.csv',
  'license.csv',
  'readme_scores.tsv',
  'licensees.txt',
  '_export.csv',
  './data.csv',
  '_raw/data',
])('the entry %s is data', async (name) => {
  const table = await load(zip([name, '__MACOSX/._a.csv', '.DS_Store', 'out/_SUCCESS']));
  expect(await rowsOf(table)).toEqual([[0, 'a']]);
  expect(table.warnings).toEqual([]);
});

test('entries that are passed over are named', async () => {
  const table = await load(zip(['a.csv', 'README.txt', 'LICENSE', '.old/a.csv']));
  expect(await table.count()).toBe(1);
  expect(table.warnings.join()).toMatch(/also holds .old\/a.csv, LICENSE, README.txt/);
  await expectError(() => load(zip(['notes.pdf'])), 'EMPTY_FILE', /only notes.pdf/);
});

test('a tar archive is read, and refused if cut short', async () => {
  const body = 'id,v\n1,a\n';
  const tar = await packTar([
    { header: { name: './data/', type: 'directory', size: 0 } },
    ...['./data/1.csv', './data/2.csv'].map((name) => ({ header: { name, size: 9 }, body })),
  ]);
  expect(await (await load(gzipSync(tar))).count()).toBe(2);
  await expectError(() => load(tar.subarray(0, 1028)), 'MALFORMED_FILE', /tar file/);
});

/** Sets a byte of the entry's record in the directory. */
function zipWith(field, value) {
  const bytes = Buffer.from(zip(['a.csv']));
  bytes[bytes.indexOf('PK\x01\x02') + field] = value;
  return bytes;
}

test.each([
  ['Deflate64', zipWith(10, 9)],
  ['encrypted', zipWith(8, 1)],
  ['.xlsb', zip(['[Content_Types].xml', 'xl/workbook.bin'])],
  ['.ods', zip(['mimetype', 'META-INF/manifest.xml'])],
  ['.xls', Buffer.from('d0cf11e0a1b11ae1', 'hex')],
  ['7z', Buffer.from('377abcaf271c', 'hex')],
  ['Avro', Buffer.from('Obj\x01')],
])('what is not read is named: %s', (name, bytes) =>
  expectError(() => load(bytes), 'BINARY_FILE', new RegExp(`${name}.*Percik does not read`)),
);
