import { expect, test } from 'vitest';
import { useCluster, withSettings } from '../../support/cluster.ts';
import { expectError, rowsOf } from '../../support/expect.ts';

const spark = await useCluster();
const load = (text) => spark.read.load(new Blob([text]));
const sorted = (rows) => rows.map((row) => JSON.stringify(row)).sort();

const PLANTS = String.raw`${'% Invented plants, with @data in a comment\n'.repeat(60)}
@RELATION 'the plants'
@attribute 'full name' string
@ATTRIBUTE	height REAL % in cm
@attribute leaves integer [0,99]
@attribute age integer
@attribute grade{01, 'so, so',
  02}
@attribute seen date "dd/MM/yyyy"
@attribute at date

@data
'O\'Neil, 5%', 1e1, 3, 1.5, 02, 03/04/2024, 2024-04-03T10:00:00
% between rows
"?",?,?,2,'so, so',?,?, {5}
{0 moss, 2 7, 5 "01/01/2020", 6 ?}
`;

test.each([40, 2 ** 20])('quoted, missing and sparse values, in splits of %i', async (bytes) => {
  const table = await withSettings(spark, { 'spark.sql.files.maxPartitionBytes': bytes }, () =>
    load(PLANTS),
  );
  expect(table.schema.map(({ name, type }) => `${name} ${type}`).join()).toBe(
    'full name string,height double,leaves integer,age double,grade string,seen date,at timestamp',
  );
  expect(sorted(await rowsOf(table))).toEqual(
    sorted([
      ["O'Neil, 5%", 10, 3, 1.5, '02', new Date('2024-04-03'), new Date('2024-04-03T10:00Z')],
      ['?', null, null, 2, 'so, so', null, null],
      ['moss', 0, 7, 0, '01', new Date('2020-01-01'), null],
    ]),
  );
  expect(table.warnings).toEqual([expect.stringMatching(/weight/)]);
});

test.each([
  ['@attribute a real\n@data\n1\nx', 'MALFORMED_FILE', /Line 5 .*"x".*"a"/],
  ['@attribute a real\n@data\n1,2', 'MALFORMED_FILE', /Line 4/],
  ['@attribute a real\n@data\n{3 1}', 'MALFORMED_FILE', /Line 4/],
  ['@attribute a real\n', 'MALFORMED_FILE', /@data/],
  ['@attribute a relational\n@end a\n@data\n', 'UNSUPPORTED_FEATURE', /relational/],
])('%j is refused', (text, code, message) =>
  expectError(() => load(`@relation r\n${text}`), code, message),
);
