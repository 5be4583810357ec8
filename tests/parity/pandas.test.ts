// pandas and matplotlib have no wheel for the browser here, so these run on CPython, against the real engine.
import { readFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { startCPython } from '../python/support/cpython.ts';
import { programsIn, recordedOutput } from '../python/support/programs.js';
import { useCluster } from '../support/cluster.ts';

const spark = await useCluster();

async function run(program) {
  const outputs = [];
  const python = startCPython(spark, process.env.SPARK_PYTHON, (output) => outputs.push(output));
  onTestFinished(() => python.end());
  await python.call('percik.shell.cells:run', 'program', readFileSync(program, 'utf8'));
  const printed = outputs.filter(({ name }) => name === 'stdout').map(({ text }) => text);
  const traceback = outputs.flatMap((output) => output.traceback ?? []);
  return { printed: printed.join(''), traceback: traceback.join('\n') };
}

test.each(programsIn('pandas'))('%s prints what it does on Spark', async (program) => {
  expect(await run(program)).toEqual({ printed: recordedOutput(program), traceback: '' });
});

test.each(programsIn('pandas-checks'))('the assertions of %s hold', async (check) => {
  expect((await run(check)).traceback).toBe('');
});
