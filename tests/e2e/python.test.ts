// Python in the built library: on Pyodide, with real workers.
import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { openPython } from '../../scripts/python-page.js';
import { programsIn, recordedOutput } from '../python/support/programs.js';

const python = await openPython();
const { page } = python;
afterAll(() => python.close());

await python.run('_given = dict(globals())');

/** Gives a program the variables and files of a new Python, without the wait for one. */
async function startAfresh() {
  await python.run(`
import os, shutil
os.chdir("/data")
shutil.rmtree("out", ignore_errors=True)
(lambda given: (globals().clear(), globals().update(given, _given=given)))(_given)`);
}

/** What a program rejects with. */
function failureOf(source, stopAfterMillis = 60_000) {
  return page.evaluate(
    ([text, millis]) =>
      window.python.run(text, { signal: AbortSignal.timeout(millis) }).catch((error) => ({
        isPercikError: error instanceof percik.PercikError,
        code: error.code,
        message: error.message,
      })),
    [source, stopAfterMillis],
  );
}

const pythonBytes = () =>
  page.evaluate(async () => (await spark.cluster.executors()).map((each) => each.pythonBytes));

describe('startPython', () => {
  test('variables last, and a DataFrame starts no Python on the executors', async () => {
    expect(await python.run('total = spark.range(5).count()')).toBe('');
    expect(await python.run('print(total, __name__)')).toBe('5 __main__\n');
    expect(await pythonBytes()).toEqual([0, 0]);
  });

  test("an exception rejects with the user's lines, and none of ours", async () => {
    const { isPercikError, code, message } = await failureOf(
      'def f():\n  spark.range(1).select("no")\nf()',
    );
    expect([isPercikError, code]).toEqual([true, 'UNKNOWN_COLUMN']);
    expect(message).toMatch(/line 3.*line 2, in f.*AnalysisException/s);
    expect(message).not.toMatch(/percik\.zip/);
    expect((await failureOf('1 / 0')).code).toBe('PYTHON_EXCEPTION');
  });

  test.each(['while True: turns += 1', 'turns = 1; import time; time.sleep(600)'])(
    'Stop ends "%s", and keeps the variables',
    async (endless) => {
      await python.run('turns = 0');
      expect((await failureOf(endless, 700)).code).toBe('ABORTED');
      expect(await python.run('print(turns > 0)')).toBe('True\n');
    },
  );
});

describe('functions on the executors', () => {
  test('their Python counts toward the memory of an executor, even if its task fails', async () => {
    await failureOf('sc.parallelize([0], 1).map(lambda n: 1 / n).collect()');
    await expect.poll(async () => Math.max(...(await pythonBytes()))).toBeGreaterThan(10e6);
    expect(await python.run('print(sc.parallelize(range(8), 4).map(lambda n: n * n).sum())')).toBe(
      '140\n',
    );
    const [executor] = await page.evaluate(() => spark.cluster.executors());
    expect(executor.pythonBytes).toBeGreaterThan(10e6);
    expect(executor.memoryBytes).toBeGreaterThanOrEqual(executor.pythonBytes);
  });

  const WITH_RDD = `
def slowly(numbers):
    time.sleep(0.05)
    for n in numbers:
        seen.add(1)
        yield n % 3, n
sums = sc.parallelize(range(120), 12).mapPartitions(slowly).reduceByKey(lambda a, b: a + b)`;

  const WITH_UDF = `
from pyspark.sql.functions import udf
@udf("long")
def rest(n):
    time.sleep(0.005)
    seen.add(1)
    return n % 3
sums = spark.range(0, 120, 1, 12).select(rest("id").alias("rest"), "id").groupBy("rest").sum("id")`;

  test.each([
    ['an RDD', WITH_RDD],
    ['a UDF', WITH_UDF],
  ])(
    'killing an executor under %s changes no answer, and counts nothing twice',
    async (_, work) => {
      await page.evaluate(() => {
        window.killed = undefined;
        let ended = 0;
        const stopListening = spark.cluster.on('taskEnd', ({ executorId }) => {
          if (++ended < 5) return;
          stopListening();
          window.killed = spark.cluster.killExecutor(executorId).then(() => executorId);
        });
      });
      const printed = await python.run(`
import time
seen = sc.accumulator(0)
${work}
print(sorted(map(tuple, sums.collect())), seen.value)`);
      expect(printed).toBe('[(0, 2340), (1, 2380), (2, 2420)] 120\n');
      expect(await page.evaluate(() => window.killed)).toMatch(/^executor-/);
    },
  );

  test('a slow lambda is not taken for a stuck executor, and Stop ends an endless one', async () => {
    const executorIds = () =>
      page.evaluate(async () => (await spark.cluster.executors()).map(({ id }) => id));
    await python.run('sc.parallelize(range(4), 4).map(lambda n: time.sleep(0.3)).count()');
    const before = await executorIds();
    await python.run(`
spark.conf.set("percik.executor.timeoutSeconds", 1)
sc.parallelize([1], 1).map(lambda n: time.sleep(2)).count()
spark.conf.unset("percik.executor.timeoutSeconds")`);
    expect(await executorIds()).toEqual(before);
    const endless = 'sc.parallelize([1], 1).map(lambda n: sum(1 for _ in iter(int, 1))).collect()';
    expect((await failureOf(endless, 1000)).code).toBe('ABORTED');
    expect(await python.run('print(sc.parallelize([1, 2], 2).map(lambda n: -n).collect())')).toBe(
      '[-1, -2]\n',
    );
  });
});

test.each(programsIn('programs'))('%s prints what it does on Spark', async (program) => {
  await startAfresh();
  expect(await python.runFile(program)).toBe(recordedOutput(program));
});

test.each(programsIn('checks'))('the assertions of %s hold', async (check) => {
  await startAfresh();
  await expect(python.runFile(check)).resolves.toBeTypeOf('string');
});

/** An example in the docs, with the output that is shown under it, if any. */
const EXAMPLE = /^```python\n(.*?)^```\n(?:\n```text\n(.*?)^```)?/gms;

describe('the examples in the docs', () => {
  beforeAll(() => python.upload(['public/datasets/synthetic_subscribers.csv']));

  test.each(['README.md', 'docs/tutorial.md', 'docs/python.md'])(
    'those of %s run, and print what is shown',
    async (path) => {
      const examples = [...readFileSync(path, 'utf8').matchAll(EXAMPLE)];
      expect(examples).not.toEqual([]);
      await startAfresh();
      for (const [, source, shown] of examples) {
        const printed = await python.run(source);
        if (shown) expect(printed.trimEnd()).toBe(shown.trimEnd());
      }
      await python.run('spark.stop()');
    },
  );
});

test('a stopped Python refuses to run, and another can start on the same cluster', async () => {
  await page.evaluate(() => window.python.stop());
  expect((await failureOf('1')).message).toMatch(/has been stopped/);
  await page.evaluate(async () => void (window.python = await window.start()));
  expect(await python.run('print(spark.range(3).count())')).toBe('3\n');
});
