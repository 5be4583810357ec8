import { expect, test } from 'vitest';
import { identifierOf } from '../../src/jobs/identifiers.ts';
import { useCluster } from '../support/cluster.ts';

const spark = await useCluster();

/** 120 rows, of which the first 30 come twice. */
const tableWith = (name, make) =>
  spark.createDataFrame(
    Array.from({ length: 150 }, (_, row) => row % 120).map((i) => ({
      city: ['Depok', 'Bogor'][i % 2],
      [name]: make(i),
    })),
  );

test.each([
  ['Customer_ID', (i) => 5000 + 37 * i],
  ['NIM', (i) => 20_240_000 + 11 * i],
  ['No. Rekening', (i) => 880_000 + 53 * i],
  ['Nama', (i) => `Ani ${'a'.repeat(i)}`],
  ['ref', (i) => `${1000 + 7 * i}-VHVEG`],
  ['x', (i) => i + 1],
])('%s identifies a row, although some rows are repeated', async (name, make) => {
  expect(await identifierOf(tableWith(name, make))).toBe(name);
});

test.each([
  ['price', (i) => 600 + 17 * i],
  ['no_of_visits', (i) => 3 * i],
  ['weight', (i) => 50.5 + i],
  ['harga', (i) => `Rp${10 + i}.500`],
  ['review', (i) => `It came in ${i} days`],
  ['store_id', (i) => i % 4],
  ['customer_id', (i) => i % 9],
])('%s does not', async (name, make) => {
  expect(await identifierOf(tableWith(name, make))).toBeUndefined();
});
