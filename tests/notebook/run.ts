import { readFileSync } from 'node:fs';
import { onTestFinished, vi } from 'vitest';
import { Interpreter } from '../../src/notebook/interpreter.ts';
import { viewOf } from '../../src/notebook/outputs.ts';

export async function storeSample(spark, name) {
  await spark.fs.put(new Blob([readFileSync(`public/datasets/${name}`)]), `/samples/${name}`, {
    overwrite: true,
  });
  return `/samples/${name}`;
}

/** Gives a function that runs a cell in this thread, and resolves to what the page would draw. */
export function notebookOn(spark) {
  const views = [];
  const interpreter = new Interpreter(spark, {
    emit: (output) => views.push(viewOf(output)),
    sample: (name) => storeSample(spark, name),
  });
  const log = vi
    .spyOn(console, 'log')
    .mockImplementation((...values) => interpreter.print(...values));
  onTestFinished(() => log.mockRestore());
  const run = async (source, kind = 'code') => (
    await interpreter.run(kind, source),
    views.splice(0)
  );
  return Object.assign(run, { interpreter });
}
