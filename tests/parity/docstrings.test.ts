// PySpark's own docstring examples, taken from the installed package and run in the tab.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { openPython } from '../../scripts/python-page.js';
import { numpyWheel } from '../../scripts/python.js';
import { newFolder } from '../e2e/static-host.ts';

const LEAST_SHARE = 0.9;
const REPORT = 'dist/docstrings.txt';

const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);

/** Many examples import NumPy. Those that need pandas count as failures, since it has no wheel here. */
function folderWithNumPy() {
  const folder = newFolder();
  const env = { PERCIK_PACKAGES: folder };
  execFileSync(process.execPath, ['scripts/fill-packages.js', numpyWheel()], { env });
  return folder;
}

/** The small data files that come with PySpark, which some examples read. */
function sampleFiles() {
  const home = execFileSync(process.env.SPARK_PYTHON, [
    '-c',
    'import pyspark; print(*pyspark.__path__)',
  ]);
  const folder = join(String(home).trim(), 'data/mllib');
  const names = readdirSync(folder).filter((name) => name.endsWith('.txt'));
  return names.map((name) => join(folder, name));
}

function describeShare(name, results) {
  const whole = results.filter(({ failed }) => failed === 0).length;
  const tried = sum(results.map((result) => result.tried));
  const right = tried - sum(results.map(({ failed }) => failed));
  return `${name}: ${whole} of ${results.length} docstrings, ${right} of ${tried} examples`;
}

test('nine in ten docstrings of the names that we offer print all that they should', async () => {
  const found = execFileSync(process.env.SPARK_PYTHON, ['tests/parity/find_docstrings.py'], {
    maxBuffer: 2 ** 26,
  });
  const python = await openPython({ packages: folderWithNumPy() });
  onTestFinished(() => python.close());
  await python.upload(sampleFiles());
  await python.runFile('tests/parity/run_docstrings.py');
  const results = [];
  for (const described of JSON.parse(found)) {
    const literal = JSON.stringify(JSON.stringify(described));
    const printed = await python.run(`try_module(json.loads(${literal}))`);
    const own = JSON.parse(printed.trimEnd().split('\n').at(-1));
    console.log(describeShare(described.module, own));
    results.push(...own);
  }
  mkdirSync('dist', { recursive: true });
  writeFileSync(REPORT, results.map(({ report }) => report).join(''));
  console.log(`${describeShare('All', results)}. The failures are in ${REPORT}.`);
  const whole = results.filter(({ failed }) => failed === 0);
  expect(whole.length / results.length).toBeGreaterThanOrEqual(LEAST_SHARE);
});
