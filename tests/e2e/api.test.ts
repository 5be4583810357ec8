import { readFileSync, writeFileSync } from 'node:fs';
import ts from 'typescript';
import { expect, test } from 'vitest';

// After a change that is meant, `npx vitest run e2e/api -u` renews the reports.
test.each(['percik', 'python', 'score'])('the public API of %s is as reported', async (name) => {
  const report = readFileSync(`dist/api/${name}.api.md`, 'utf8')
    .split('```')[1]
    .replace(/^ts\s+|^ *\/\/.*\n/gm, '');
  await expect(report).toMatchFileSnapshot(`../../docs/api/${name}.txt`);
});

test.each(['percik', 'python', 'score'])('%s exports every type that its API names', (name) => {
  const report = readFileSync(`dist/api/${name}.api.md`, 'utf8');
  expect(report.match(/\(ae-forgotten-export\).*/g) ?? []).toEqual([]);
});

/** The numbers of the lines of a user's file that do not compile. */
function faultyLines(lines: string[]) {
  const file = 'dist/api/user.ts';
  writeFileSync(file, lines.join('\n'));
  const program = ts.createProgram([file], {
    strict: true,
    target: ts.ScriptTarget.ES2023,
    module: ts.ModuleKind.ESNext,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    types: [],
  });
  const [library, user] = ['dist/lib/percik.d.ts', file].map((path) => program.getSourceFile(path));
  const faultsIn = (source) => ts.getPreEmitDiagnostics(program, source);
  expect(faultsIn(library).map(({ messageText }) => messageText)).toEqual([]);
  return faultsIn(user).map(({ start }) => user.getLineAndCharacterOfPosition(start).line + 1);
}

test('a class that the library does not export as a value is only a type', () => {
  const faults = faultyLines([
    `import { functions as F, GroupedData, ml, SparkSession } from '../lib/percik.js';`,
    `const group = (spark: SparkSession): GroupedData => spark.range(3).groupBy(F.round('id', 1));`,
    `const fit = (spark: SparkSession): Promise<ml.KMeansModel> => new ml.KMeans().setK(2).fit(spark.range(3));`,
    `group instanceof GroupedData;`,
    `fit instanceof ml.KMeansModel;`,
    `F.round();`,
    `new ml.KMeans({ k: 'two' });`,
  ]);
  expect(faults).toEqual([4, 5, 6, 7]);
});
