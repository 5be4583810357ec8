import { readdirSync, readFileSync } from 'node:fs';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import * as percik from '../../src/index.ts';
import { useCluster, withSettings } from '../support/cluster.ts';
import { expectClose } from '../support/expect.ts';
import { comparable, plain } from './plain.ts';
import { programsOf } from './programs.js';

const spark = await useCluster();
const sample = (name) => spark.read.csv(new Blob([readFileSync(`public/datasets/${name}`)]));
const api = { ...percik, F: percik.functions, spark, sample };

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
