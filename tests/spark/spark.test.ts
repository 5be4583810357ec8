import { readdirSync, readFileSync } from 'node:fs';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import * as percik from '../../src/index.ts';
import { useCluster, withSettings } from '../support/cluster.ts';
import { expectClose } from '../support/expect.ts';
import { cell, plain } from './plain.ts';
import { programsOf } from './programs.js';

const spark = await useCluster();
const sample = (name) => spark.read.csv(new Blob([readFileSync(`public/datasets/${name}`)]));
const api = { ...percik, F: percik.functions, spark, sample };

function comparable(result, isOrdered) {
  if (Array.isArray(result)) return result.map((item) => comparable(item, isOrdered));
  if (result?.constructor !== Object) return cell(result);
  if (!result.rows)
    return Object.fromEntries(
      Object.entries(result).map(([key, item]) => [key, comparable(item, isOrdered)]),
    );
  const key = (row) =>
    JSON.stringify(row, (_, item) => (typeof item === 'number' ? item.toPrecision(8) : item));
  return isOrdered
    ? result
    : { ...result, rows: result.rows.toSorted((a, b) => (key(a) < key(b) ? -1 : 1)) };
}

beforeEach(() => void vi.spyOn(console, 'log').mockImplementation(() => {}));

for (const file of readdirSync('tests/spark/programs').map((name) => name.replace('.js', ''))) {
  const recorded = JSON.parse(readFileSync(`tests/spark/fixtures/${file}.json`, 'utf8'));
  const programs = await programsOf(file);
  describe(`${file}, against Spark ${recorded.spark}`, () => {
    for (const { name, run, settings, isOrdered, fails, tolerance } of programs) {
      test(name, async () => {
        const result = withSettings(spark, settings, async () => plain(await run(api)));
        if (!fails)
          return expectClose(
            comparable(await result, isOrdered),
            comparable(recorded[name], isOrdered),
            tolerance,
          );
        expect(recorded[name]).toHaveProperty('error');
        await expect(result).rejects.toMatchObject({
          name: 'PercikError',
          code: expect.not.stringMatching('INTERNAL'),
        });
      });
    }
  });
}
