// Takes every declared type through the engine and across each of its edges.
import { tableToIPC } from 'apache-arrow';
import { describe, expect, test } from 'vitest';
import { columnOf } from '../../../src/engine/columns/build.ts';
import { concat } from '../../../src/engine/columns/concat.ts';
import { pack, unpack } from '../../../src/engine/columns/pack.ts';
import { valuesOf } from '../../../src/engine/columns/read.ts';
import { take } from '../../../src/engine/columns/take.ts';
import { hashRows } from '../../../src/engine/compute/hash-rows.ts';
import { literal } from '../../../src/engine/expressions/expr.ts';
import { castColumn } from '../../../src/engine/functions/cast.ts';
import {
  arrayOf,
  definitionOfType,
  kindOfType,
  structOf,
} from '../../../src/engine/types/data-type.ts';
import { KINDS } from '../../../src/engine/types/kinds.ts';
import { parseSchema, parseType } from '../../../src/engine/types/parse-type.ts';
import { canCast, caster } from '../../../src/engine/types/values/cast.ts';
import { fromJs } from '../../../src/engine/types/values/from-js.ts';
import { fieldDdl, litOf } from '../../../src/export/literals.ts';
import { layOut } from '../../../src/export/python/layout.ts';
import { functions as F } from '../../../src/index.ts';
import { useCluster } from '../../support/cluster.ts';
import { SAMPLES } from './samples.ts';

const unsampled = Object.keys(KINDS).filter((kind) => !Object.hasOwn(SAMPLES, kind));
if (unsampled.length > 0) throw new Error(`Add ${unsampled.join(' and ')} to samples.ts`);

const spark = await useCluster();
const HASH_SEED = 42;

const cellsOf = async (table, name = 'v') => (await table.collect()).map((row) => row[name]);

async function throughFiles(table, format, name) {
  if (format === 'arrow') {
    const bytes = tableToIPC(await table.toArrow(), 'file');
    return spark.read.load(new Blob([bytes as Uint8Array<ArrayBuffer>]));
  }
  await table.write[format](`/${name}-${format}`);
  return spark.read[format](`/${name}-${format}`);
}

describe.each(Object.entries(SAMPLES))('%s', (kind, { type, values, python, readBack }) => {
  const cells = [null, ...values.map(([cell]) => cell)];
  const texts = [null, ...values.map(([, text]) => text)];
  const stored = cells.map(fromJs(type, 'A sample'));
  const column = columnOf(type, stored);
  const tableOf = (given, ownType = type) =>
    spark.createDataFrame(
      given.map((cell, id) => [id, cell]),
      [
        { name: 'id', type: 'integer' },
        { name: 'v', type: ownType },
      ],
    );
  const table = tableOf(cells);

  test('is known by its name, and has the layout that it declares', () => {
    expect(kindOfType(type)).toBe(kind);
    expect(parseType(type)).toBe(type);
    expect(column.layout).toBe(definitionOfType(type).storage.layout);
  });

  test('is taken, joined end to end and packed', () => {
    const backwards = take(column, Int32Array.from(stored.keys()).reverse());
    expect(valuesOf(backwards)).toEqual(stored.toReversed());
    const both = concat([column, backwards]);
    expect(valuesOf(both)).toEqual([...stored, ...stored.toReversed()]);
    const packed = pack({ length: both.length, columns: [both] }, Int32Array.of(0, 1, both.length));
    expect(unpack(packed).flatMap((run) => valuesOf(run.columns[0]))).toEqual(valuesOf(both));
  });

  test('hashes by its value alone, and a null leaves the seed', () => {
    const hashes = [...hashRows([column], column.length)];
    expect(hashes[0]).toBe(HASH_SEED);
    expect(stored.map((value) => hashRows([columnOf(type, [value])], 1)[0])).toEqual(hashes);
    if (values.length > 0) expect(hashes.at(-1)).not.toBe(hashes.at(-2));
  });

  test('goes from JavaScript and back, and refuses what is no value', async () => {
    expect(await cellsOf(table)).toEqual(cells);
    expect(() => tableOf([Symbol('other')])).toThrow(`must be ${type}`);
  });

  test.runIf(kind === 'map')('is grouped, but neither sorted nor joined', async () => {
    const counts = await table.union(table).groupBy('v').count().collect();
    expect(counts).toEqual(expect.arrayContaining(cells.map((v) => ({ v, count: 2 }))));
    expect(() => table.orderBy('v')).toThrow('maps have no order');
    expect(() => table.join(table, 'v')).toThrow('maps have no order');
  });

  test.skipIf(kind === 'map')('is sorted, grouped and joined', async () => {
    const twice = table.union(tableOf(cells.toReversed())).repartition(3, 'v');
    // Calendar intervals have no order of their own.
    const key = type === 'interval' ? F.col('v').cast('string') : 'v';
    const counts = twice.groupBy('v').count().orderBy(key);
    expect(await counts.collect()).toEqual(cells.map((v) => ({ v, count: 2 })));
    const others = table.select('v', F.col('id').alias('other'));
    const pairs = await table.join(others, 'v').select('id', 'other').orderBy('id').collect();
    expect(pairs).toEqual(values.map((_, i) => ({ id: i + 1, other: i + 1 })));
  });

  test('is cast to text, and back where Spark allows it', async () => {
    expect(await cellsOf(table.select(F.col('v').cast('string').alias('v')))).toEqual(texts);
    if (canCast('string', type)) expect(texts.map(caster('string', type, true))).toEqual(stored);
  });

  test('is cast a column at a time as it is a value at a time', () => {
    for (const { type: target } of Object.values(SAMPLES)) {
      if (!canCast(type, target)) continue;
      const cast = castColumn(column, target, false);
      expect(cast.type).toBe(target);
      expect(valuesOf(cast), target).toEqual(stored.map(caster(type, target, false)));
    }
  });

  test.each(['arrow', 'parquet', 'json'])('comes back from %s', async (format) => {
    const read = await throughFiles(table, format, kind);
    expect(read.schema[1].type).toBe(readBack?.[format] ?? type);
    const found = await cellsOf(read);
    if (readBack?.[format])
      expect(found.map((cell) => cell === null)).toEqual(cells.map((cell) => cell === null));
    else expect(found).toEqual(cells);
  });

  test.each(['arrow', 'parquet'])('comes back from %s within a list of structs', async (format) => {
    const within = (inner) => arrayOf(structOf([{ name: 'inner', type: inner }]));
    const lists = [cells.map((inner) => ({ inner })), null];
    const read = await throughFiles(tableOf(lists, within(type)), format, `nested-${kind}`);
    expect(read.schema[1].type).toBe(within(readBack?.[format] ?? type));
    if (!readBack?.[format]) expect(await cellsOf(read)).toEqual(lists);
  });

  test('comes back from CSV, as text if it is nested', async () => {
    const read = await throughFiles(table, 'csv', kind);
    const isText = definitionOfType(type).family === 'nested';
    expect(await cellsOf(read, read.columns[1])).toEqual(isText ? texts : cells);
  });

  test('is written for PySpark', () => {
    expect(layOut('', litOf(literal(stored.at(-1), type)), () => undefined)).toBe(python);
    expect(parseSchema(fieldDdl({ name: 'v', type }))).toEqual([{ name: 'v', type }]);
  });
});
