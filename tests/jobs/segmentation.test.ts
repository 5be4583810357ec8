import fc from 'fast-check';
import { expect, test } from 'vitest';
import { retailRows } from '../../scripts/samples/retail.js';
import { namesOf } from '../../src/jobs/segmentation/cluster-names.ts';
import { readEdges } from '../../src/jobs/segmentation/edges.ts';
import { segmentationJob } from '../../src/jobs/segmentation/index.ts';
import { useCluster } from '../support/cluster.ts';
import { expectClose, expectError } from '../support/expect.ts';
import { fileAt } from './run.ts';

const spark = await useCluster();
let runs = 0;

async function run(rows, wanted = {}) {
  const table = Array.isArray(rows) ? spark.createDataFrame(rows) : rows;
  const { survey, settings, doubts } = await segmentationJob.survey(table, wanted);
  const result = await segmentationJob.run(table, survey, settings, {
    spark,
    folder: `/run${runs++}`,
  });
  return {
    settings,
    doubts,
    result,
    customers: await (await spark.read.parquet(result.path)).collect(),
  };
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
      (row) => row.CustomerID !== null && (keepReturns || row.Quantity > 0),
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
    expect(result.notes[0]).toContain(
      `Dropped ${LINES.filter((row) => row.CustomerID === null).length} incomplete rows: "CustomerID"`,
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
  await expectError(() => run(LINES.slice(0, 1)), 'EMPTY_DATA', /fewer than 2 different customers/);
});

test.each([
  ['sales.csv', 60, 600, { Customer: 'C0', Frequency: 5, Monetary: 1_590_000 }],
  ['jual.csv', 60, 600, { Customer: 'Pembeli 0', Frequency: 5, Monetary: 1_590_000 }],
  ['orders.csv', 50, 500, { Customer: 'C0', Frequency: 10 }],
])('%s gives its right result with the defaults', async (name, count, rows, first) => {
  await spark.fs.put(fileAt(`tests/jobs/tables/${name}`), `/${name}`);
  const { result, customers, doubts } = await run(await spark.read.load(`/${name}`), { ks: [3] });
  expect(result).toMatchObject({ customers: count, rows, losses: [] });
  expect(customers[0]).toMatchObject(first);
  expect(doubts).toEqual([]);
});

const purchases = (count, more = () => ({})) =>
  Array.from({ length: count }, (_, i) => ({
    customer: `C${i % 20}`,
    invoice: `N${i}`,
    date: new Date(Date.UTC(2024, 0, 1 + 3 * i)),
    amount: 100 + i,
    ...more(i),
  }));

test.each([
  [(i) => ({ phone: i % 4 ? 'x' : null }), { wholeRows: true }, '"phone" is blank in 10'],
  [(i) => ({ invoice: i % 4 ? `N${i}` : null }), {}, '"invoice" is blank in 10'],
  [(i) => ({ amount: i % 4 ? 100 : -100 }), { keepReturns: false }, '"amount" is negative'],
])('a large loss of rows names its column, and can be undone (%#)', async (more, wanted, why) => {
  const { result, settings } = await run(purchases(40, more), { ...wanted, ks: [2] });
  const [{ sentence, undo }] = result.losses;
  expect(sentence).toContain('10 of 40 rows (25.0%)');
  expect(sentence).toContain(why);
  const again = await run(purchases(40, more), { ...settings, ...undo.settings });
  expect(again.result).toMatchObject({ rows: 40, losses: [] });
});

test.each([
  [2, [2]],
  [3, [2]],
  [5, [3, 4]],
])('%i customers are clustered with the defaults, and called too few', async (count, ks) => {
  const { result } = await run(purchases(count));
  expect(result.trials.map(({ k }) => k)).toEqual(ks);
  expect(result.finding[0]).toContain('too few');
  expect(result.notes.at(-1)).toMatch(/too few different customers to form .*5 clusters/);
  expect(JSON.parse(JSON.stringify(result))).toEqual(result);
});

test("each cluster's name is its own, and true of its centre", () => {
  const cluster = fc.record({
    customers: fc.integer({ min: 1, max: 500 }),
    centre: fc.tuple(
      fc.oneof(fc.nat(14), fc.nat(900)),
      fc.integer({ min: 10, max: 90 }).map((tenths) => tenths / 10),
      fc.integer({ min: -200, max: 5000 }),
    ),
  });
  const property = fc.property(fc.array(cluster, { minLength: 2, maxLength: 8 }), (clusters) => {
    const total = (valueOf) =>
      clusters.reduce((sum, each) => sum + each.customers * valueOf(each), 0);
    const mean = (j) => total(({ centre }) => centre[j]) / total(() => 1);
    const names = namesOf(clusters);
    expect(new Set(names).size).toBe(clusters.length);
    clusters.forEach(({ centre: [days, orders, spent] }, i) => {
      const claims = [
        [/^Recent/, days < mean(0) && days <= 90],
        [/^More recent/, days < mean(0)],
        [/^Less recent/, days > mean(0)],
        [/^Quiet/, days > mean(0) && days >= 60],
        [/^Lapsed/, days > mean(0) && days >= 180],
        [/frequent/i, orders > mean(1) && orders >= 2],
        [/occasional/i, orders < mean(1)],
        [/one-time/i, orders === 1],
        [/high spend/, spent > mean(2) && spent > 0],
        [/low spend/, spent < mean(2)],
        [/refunds/, spent < 0],
      ];
      expect(claims.filter(([words, isTrue]) => words.test(names[i]) && !isTrue)).toEqual([]);
      if (mean(2) > 0 && spent > 2 * mean(2)) expect(names[i]).toContain('high spend');
      if (days > 2 * mean(0)) expect(names[i]).toMatch(/^(Less recent|Quiet|Lapsed)/);
    });
  });
  fc.assert(property, { seed: Number(process.env.SEED ?? 1), numRuns: 300 });
});

test('edges are read as typed, or refused', () => {
  for (const text of ['16, 50, 143', '16,50,143', ' 16; 50; 143 ', '16 50 143'])
    expect(readEdges(text).edges, text).toEqual([16, 50, 143]);
  expect(readEdges('-5, 293.362, 1611.725').edges).toEqual([-5, 293.362, 1611.725]);
  expect(readEdges(' ')).toEqual({});
  for (const text of ['500, 1,000, 2,000', '1,500, 2000', '100.000, 250.000, 500.000', '1,5; 7'])
    expect(readEdges(text).refusal, text).toMatch(/no separator for thousands/);
  for (const text of ['3, 2, 1', '1, 2', 'a, b, c'])
    expect(readEdges(text).refusal, text).toMatch(/three rising numbers/);
});
