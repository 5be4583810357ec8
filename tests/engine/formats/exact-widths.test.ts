import { Int16, Int8, Table, tableToIPC, vectorFromArray } from 'apache-arrow';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { expect, test } from 'vitest';
import { useCluster } from '../../support/cluster.ts';
import { expectError, rowsOf } from '../../support/expect.ts';

const spark = await useCluster();
const typesOf = (table) => table.schema.map(({ type }) => type);

function othersParquet() {
  return parquetWriteBuffer({
    schema: [
      { name: 'root', num_children: 2 },
      { name: 'b', type: 'INT32', converted_type: 'INT_8', repetition_type: 'OPTIONAL' },
      { name: 's', type: 'INT32', converted_type: 'INT_16', repetition_type: 'OPTIONAL' },
    ],
    columnData: [
      { name: 'b', data: [127] },
      { name: 's', data: [32767] },
    ],
  });
}

function othersArrow() {
  const b = vectorFromArray([127], new Int8());
  const s = vectorFromArray([32767], new Int16());
  return tableToIPC(new Table({ b, s }), 'file');
}

test.each([othersParquet, othersArrow])(
  "others' 8 and 16 bits are read as integer (%#)",
  async (write) => {
    const table = await spark.read.load(new Blob([write()]));
    expect(typesOf(table)).toEqual(['integer', 'integer']);
    expect(await rowsOf(table.selectExpr('b + b', 's + s'))).toEqual([[254, 65534]]);
  },
);

test('our own file keeps its widths, away from its folder too, and widens beside another', async () => {
  await spark.createDataFrame([[-128, -32768]], 'b tinyint, s smallint').write.parquet('/ours');
  const { path } = (await spark.fs.ls('/ours')).find(({ path }) => path.endsWith('.parquet'));
  const bytes = await spark.fs.get(path);
  expect(typesOf(await spark.read.load(bytes))).toEqual(['byte', 'short']);

  await spark.fs.put(bytes, '/mixed/a.parquet');
  await spark.fs.put(new Blob([othersParquet()]), '/mixed/b.parquet');
  const mixed = await spark.read.parquet('/mixed');
  expect(typesOf(mixed)).toEqual(['integer', 'integer']);
  expect(await rowsOf(mixed)).toEqual([
    [-128, -32768],
    [127, 32767],
  ]);
});

test('a table keeps its own width when rows of another are appended', async () => {
  const rows = (value, type) => spark.createDataFrame([[value]], `n ${type}`);
  await rows(70_000, 'int').write.saveAsTable('wide');
  await rows(5, 'smallint').write.mode('append').saveAsTable('wide');
  const wide = await spark.table('wide');
  expect(typesOf(wide)).toEqual(['integer']);
  expect(await rowsOf(wide.orderBy('n'))).toEqual([[5], [70_000]]);

  await rows(5, 'tinyint').write.saveAsTable('narrow');
  await expectError(
    () => rows(128, 'int').write.mode('append').saveAsTable('narrow'),
    'INVALID_CAST',
  );
});

test('a cell of a CSV file that is too large for its declared type is null', async () => {
  const cells = [...Array(10).fill(127), 128, -128];
  const table = await spark.read.csv(new Blob([cells.join('\n')]), {
    header: false,
    schema: 'b tinyint',
  });
  expect((await rowsOf(table)).slice(-3)).toEqual([[127], [null], [-128]]);
});
