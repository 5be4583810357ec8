// Browsers refuse whatever follows a gzip member, where Node does not.
import { gzipSync, strToU8 } from 'fflate';
import { afterAll, expect, test } from 'vitest';
import { Percik } from '../../../src/index.ts';
import { expectError, rowsOf } from '../../support/expect.ts';

const spark = await Percik.start({ name: crypto.randomUUID(), executors: 1 });
afterAll(() => spark.stop());

const first = gzipSync(strToU8('id,v\n1,a\n'));
const second = gzipSync(strToU8('2,b\n'));
const load = (...parts) => spark.read.load(new File(parts, 'rows.csv.gz'));

test.each([0, 1, 500])('two members and %i bytes of padding', async (padding) =>
  expect(await rowsOf(await load(first, second, new Uint8Array(padding)))).toEqual([
    [1, 'a'],
    [2, 'b'],
  ]),
);

test('one member and padding', async () =>
  expect(await rowsOf(await load(first, new Uint8Array(64)))).toEqual([[1, 'a']]));

test('a last member that is cut short is refused', () =>
  expectError(() => load(first, second.subarray(0, -6)), 'MALFORMED_FILE'));
