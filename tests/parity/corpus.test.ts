// Every table that the programs of tests/spark give is exported, and computed again by Spark.
import { readdirSync, readFileSync } from 'node:fs';
import { beforeAll, describe, test, vi } from 'vitest';
import * as percik from '../../src/index.ts';
import { programsOf } from '../spark/programs.js';
import { useCluster, withSettings } from '../support/cluster.ts';
import { contentOf, expectSameRows, outputOf, runTogether, written } from './real-spark.ts';

const spark = await useCluster();
const sample = (name) => spark.read.csv(new File([readFileSync(`public/datasets/${name}`)], name));
const api = { ...percik, F: percik.functions, spark, sample };

const tablesIn = (result) =>
  result?.schema
    ? [result]
    : [Array, Object].includes(result?.constructor)
      ? Object.values(result).flatMap(tablesIn)
      : [];

async function exported(run) {
  const tables = tablesIn(await run(api)).filter(({ columns }) => columns.length > 0);
  if (tables.length === 0) return undefined;
  const { files } = await percik.toPySpark({ results: { ...tables }, materialize: true });
  return { folder: await written(files), contents: await Promise.all(tables.map(contentOf)) };
}

vi.spyOn(console, 'log').mockImplementation(() => {});

const cases = [];
for (const file of process.env.PARITY_FILES?.split(',') ??
  readdirSync('tests/spark/programs').map((name) => name.replace('.js', ''))) {
  const programs = (await programsOf(file)).filter(
    ({ fails, name }) => !fails && name.match(process.env.PARITY_NAMES ?? ''),
  );
  for (const program of programs) {
    const found = await withSettings(spark, program.settings, () => exported(program.run)).catch(
      (error) => ({ error }),
    );
    if (found) cases.push({ ...program, ...found, file });
  }
}

describe('the query corpus', () => {
  beforeAll(() => runTogether(cases.flatMap(({ folder }) => folder ?? [])));
  for (const { file, name, error, folder, contents, isOrdered, tolerance } of cases) {
    test(`${file}: ${name}`, async () => {
      if (error) throw error;
      for (const [i, content] of contents.entries())
        await expectSameRows(await outputOf(spark, folder, String(i)), content, {
          isOrdered,
          tolerance,
        });
    });
  }
});
