// Packages in the library, from a folder and from a host that stands for Pyodide's distribution.
import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { readLockFile } from '../../scripts/packages/folder.js';
import { numpyWheel } from '../../scripts/python.js';
import { newFolder, newPage, staticHost } from '../e2e/static-host.ts';
import { entriesOf, filesOf, wheel } from '../python/packages/wheels.ts';

const NUMPY = numpyWheel();
const CORS = { 'access-control-allow-origin': '*' };

const CAREFUL = `
import importlib.util
SEES = importlib.util.find_spec("extra") is not None
try:
    import extra
except ImportError:
    extra = None
`;
const BESIDE = wheel('beside');
const BROKEN = wheel('broken');
const DISTRIBUTED = [
  wheel('top', { depends: ['base', 'beside'] }),
  wheel('base'),
  wheel('careful', { files: { 'careful.py': CAREFUL } }),
  wheel('extra'),
  wheel('late'),
  wheel('tzdata'),
  BROKEN,
];

/** A page with the library and a cluster. It notes each question, and answers with its `agrees`. */
async function openLibrary({ pyodideFiles = {}, ...addresses }) {
  const site = await staticHost({ folder: 'dist/lib', files: { 'index.html': '' } });
  const pyodide = await staticHost({
    folder: 'node_modules/pyodide',
    files: pyodideFiles,
    headers: CORS,
  });
  const page = await newPage();
  async function start() {
    await page.goto(site.url);
    // As text, since the test runner would rewrite import().
    await page.evaluate(`(async () => {
      const { Percik } = await import('/percik.js');
      const { startPython } = await import('/python.js');
      Object.assign(window, { questions: [], messages: [], agrees: true });
      window.python = await startPython(await Percik.start({ executors: 2 }), {
        ...${JSON.stringify({ indexURL: pyodide.url, ...addresses })},
        consent: (question) => (questions.push(question), agrees),
        onProgress: ({ message }) => messages.push(message),
      });
    })()`);
  }
  await start();
  return {
    page,
    pyodide,
    start,
    run: (source) =>
      page.evaluate(
        (text) =>
          window.python
            .run(text, { signal: AbortSignal.timeout(120_000) })
            .catch(({ message }) => message),
        source,
      ),
    newQuestions: () => page.evaluate(() => window.questions.splice(0)),
  };
}

test.skipIf(!NUMPY)(
  'NumPy loads from the package folder, on the driver and the executors',
  async () => {
    const folder = newFolder();
    execFileSync(process.execPath, ['scripts/fill-packages.js', NUMPY], {
      env: { PERCIK_PACKAGES: folder },
    });
    const packages = await staticHost({ folder, headers: CORS });
    const { page, run, newQuestions } = await openLibrary({ packagesURL: packages.url });
    const printed = await run(`
import numpy as np
from pyspark.sql import SparkSession, functions as F
print(np.linalg.solve([[2, 0], [0, 4]], [2, 2]), np.random.default_rng(1).integers(1, 2))
spark = SparkSession.builder.getOrCreate()
print(spark.sparkContext.parallelize([3, 4], 2).map(np.arange).map(np.sum).map(int).collect())
length = F.udf(lambda x: float(np.linalg.norm([x, 4])), "double")
print(spark.range(3, 4).select(length("id")).first()[0])`);
    expect(printed).toBe('[1.  0.5] 1\n[3, 6]\n5.0\n');
    expect(await newQuestions()).toEqual([]);
    expect(packages.requests.filter(({ url }) => url.endsWith('.whl'))).toHaveLength(1);
    expect((await page.evaluate(() => window.messages)).join('\n')).toMatch(
      /Fetching Python: .* MB.*Fetching numpy: [\d.]+ of [\d.]+ MB/s,
    );
  },
);

test('the distribution is asked only with consent, and only for what the user imports', async () => {
  const distribution = await staticHost({
    files: { ...filesOf(DISTRIBUTED), [BROKEN.entry.file_name]: 'changed' },
    headers: CORS,
  });
  const lock = { ...readLockFile(), packages: entriesOf([...DISTRIBUTED, BESIDE]) };
  const { page, pyodide, start, run, newQuestions } = await openLibrary({
    distributionURL: distribution.url,
    pyodideFiles: { 'pyodide-lock.json': JSON.stringify(lock), ...filesOf([BESIDE]) },
  });
  const fetched = () => distribution.requests.splice(0).map(({ url }) => /\w+/.exec(url)[0]);
  const agree = (agrees) => page.evaluate((given) => (window.agrees = given), agrees);

  pyodide.requests.length = 0;
  expect(await run('import nowhere')).toMatch(/No module named 'nowhere'\n.*upload nowhere\.py/);
  expect(pyodide.requests).toEqual([]);
  const optional = (name) => `__import__("percik.packages").packages.optional("${name}")`;
  expect(await run(`print(${optional('top')}, ${optional('beside')}.NAME)`)).toBe('None beside\n');
  expect(await newQuestions()).toEqual([]);

  await agree(false);
  expect(await run('import top')).toMatch(/does not have top, base, and the download .* declined/);
  expect(await newQuestions()).toEqual([
    {
      host: new URL(distribution.url).host,
      module: 'top',
      packages: ['top', 'base'].map((name) => ({ name, version: '1.0' })),
    },
  ]);
  expect(fetched()).toEqual([]);
  await agree(true);
  expect(await run('import top, base; print(top.NAME, base.NAME)')).toBe('top base\n');
  expect(await run('import careful; print(careful.SEES, careful.extra)')).toBe('False None\n');
  expect(await run('import broken')).toMatch(/its SHA-256 hash is not the one/);
  expect(fetched()).toEqual(['top', 'base', 'careful', 'broken']);
  expect(await newQuestions()).toHaveLength(3);

  await run('import zoneinfo; zoneinfo.ZoneInfo("Asia/Jakarta")');
  expect(fetched()).toEqual(['tzdata']);
  expect(await newQuestions()).toHaveLength(1);

  const onExecutors = `
from pyspark import SparkContext
def name(_):
    import late
    return late.NAME
print(set(SparkContext.getOrCreate().parallelize(range(8), 8).map(name).collect()))`;
  await agree(false);
  expect(await run(onExecutors)).toMatch(/declined/);
  expect(await run(onExecutors)).toMatch(/declined/);
  expect(await newQuestions()).toHaveLength(1);
  await agree(true);
  await run('import late');
  expect(await run(onExecutors)).toBe("{'late'}\n");
  expect(fetched()).toEqual(['late']);

  await start();
  await page.context().setOffline(true);
  expect(await run('import base; print(base.NAME)')).toBe('base\n');
  expect(await run('import extra')).toMatch(/you are offline\. Connect, and import extra once/);
  expect(await newQuestions()).toEqual([]);
});
