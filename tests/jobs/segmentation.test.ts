import { expect, test } from 'vitest';
import { retailRows } from '../../scripts/samples/retail.js';
import { segmentationJob } from '../../src/jobs/segmentation/index.ts';
import { useCluster } from '../support/cluster.ts';
import { expectClose, expectError } from '../support/expect.ts';

const spark = await useCluster();
let runs = 0;

async function run(rows, wanted = {}) {
  const table = spark.createDataFrame(rows);
  const { survey, settings } = await segmentationJob.survey(table, wanted);
  const result = await segmentationJob.run(table, survey, settings, {
    spark,
    folder: `/run${runs++}`,
  });
  return { settings, result, customers: await (await spark.read.parquet(result.path)).collect() };
}

const LINES = retailRows(120, 0.3).map((row) => ({
  ...row,
  InvoiceDate: new Date(`${row.InvoiceDate} UTC`),
}));
const dayOf = ({ InvoiceDate }) => Math.floor(InvoiceDate / 864e5);

test.each([true, false])(
  'its measures and segments agree with a plain calculation (returns kept: %s)',
  async (keepReturns) => {
    const edges = { Recency: [10, 40, 150], Frequency: [1, 3, 5], Monetary: [100, 400, 900] };
    const { result, customers } = await run(LINES, { keepReturns, edges, ks: [2, 3] });
    const lines = LINES.filter(
      (row) => !Object.values(row).includes(null) && (keepReturns || row.Quantity > 0),
    );
    const expected = [...new Set(lines.map((row) => row.CustomerID))].sort().map((Customer) => {
      const own = lines.filter((row) => row.CustomerID === Customer);
      const measures = {
        Recency: Math.max(...lines.map(dayOf)) - Math.max(...own.map(dayOf)),
        Frequency: new Set(own.map((row) => row.InvoiceNo)).size,
        Monetary: own.reduce((sum, row) => sum + row.Quantity * row.UnitPrice, 0),
      };
      const passed = (name) => edges[name].filter((edge) => measures[name] > edge).length;
      return {
        Customer,
        ...measures,
        Segment: `${1 + passed('Recency')}${4 - passed('Frequency')}${4 - passed('Monetary')}`,
      };
    });
    expectClose(
      customers.map(({ Cluster, ...rest }) => rest),
      expected,
    );
    expect(result.notes[0]).toBe(
      `Dropped ${LINES.filter((row) => Object.values(row).includes(null)).length} incomplete rows.`,
    );
    expect(result.chosen.silhouette).toBe(
      Math.max(...result.trials.map(({ silhouette }) => silhouette)),
    );
    result.clusters.forEach(({ customers: size, centre }, i) => {
      const members = customers.filter(({ Cluster }) => Cluster === i);
      expectClose(
        [size, centre[0]],
        [members.length, members.reduce((sum, { Recency }) => sum + Recency, 0) / members.length],
      );
    });
  },
);

test('it guesses columns whatever their case or language, and takes an amount with no invoice', async () => {
  const rows = LINES.map((row) => ({
    catatan: null,
    'ID PELANGGAN': `P${row.CustomerID}`,
    tanggal: row.InvoiceDate,
    Total_Harga: row.UnitPrice * 1000,
  }));
  const { settings, result } = await run(rows, { ks: [3] });
  expect(settings).toMatchObject({
    customer: 'ID PELANGGAN',
    invoice: '',
    date: 'tanggal',
    quantity: '',
    price: 'Total_Harga',
    wholeRows: false,
  });
  expect([result.rows, new Set(result.clusters.map(({ name }) => name)).size]).toEqual([
    LINES.length,
    3,
  ]);
});

test('a table that is not of purchases is refused', async () => {
  await expectError(() => run([{ customer: 1, amount: 2 }]), 'TYPE_MISMATCH', /no column of dates/);
  await expectError(() => run(LINES.slice(0, 1)), 'EMPTY_DATA', /fewer than 3 different customers/);
});
