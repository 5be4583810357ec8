// pandas and matplotlib have no wheel for the browser here, so these run on CPython, against the real engine.
import { readFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { startCPython } from '../python/support/cpython.ts';
import { programsIn, recordedOutput } from '../python/support/programs.js';
import { useCluster } from '../support/cluster.ts';

const spark = await useCluster();

test.each(programsIn('pandas'))('%s prints what it does on Spark', async (program) => {
  const outputs = [];
  const python = startCPython(spark, process.env.SPARK_PYTHON, (output) => outputs.push(output));
  onTestFinished(() => python.end());
  await python.call('percik.shell.cells:run', 'program', readFileSync(program, 'utf8'));
  expect(outputs.flatMap(({ traceback = [] }) => traceback).join('\n')).toBe('');
  const printed = outputs.filter(({ name }) => name === 'stdout').map(({ text }) => text);
  expect(printed.join('')).toBe(recordedOutput(program));
});
