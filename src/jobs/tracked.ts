import { ml } from '../index.ts';
import type { DataFrame, ops, PercikError } from '../index.ts';
import type { Job, RunOptions } from './job.ts';

/** Nested settings become `outer.inner`, except a tab's `params`, which keep their own names. */
function flattened(settings: object, prefix = ''): [string, unknown][] {
  return Object.entries(settings).flatMap(
    ([name, value]: [string, unknown]): [string, unknown][] => {
      if (value == null || value === '' || (Array.isArray(value) && value.length === 0)) return [];
      if (Array.isArray(value))
        return [
          [
            prefix + name,
            value.every((item) => typeof item !== 'object') ? value.join(', ') : value,
          ],
        ];
      return typeof value === 'object'
        ? flattened(value, name === 'params' ? prefix : `${prefix}${name}.`)
        : [[prefix + name, value]];
    },
  );
}

/** Ends a run by how its work ends. */
export async function within<T>(run: ops.ActiveRun, work: () => Promise<T>): Promise<T> {
  try {
    const result = await work();
    await run.end();
    return result;
  } catch (error) {
    const { code, message } = error as PercikError;
    await Promise.allSettled([
      run.setTag('error', message),
      run.end(code === 'ABORTED' ? 'KILLED' : 'FAILED'),
    ]);
    throw error;
  }
}

/** Runs a job as a run of the experiment with its title. */
export async function runTracked<Survey, Settings extends object, Result>(
  job: Job<Survey, Settings, Result>,
  table: DataFrame,
  survey: Survey,
  settings: Settings,
  options: RunOptions,
): Promise<Result> {
  const { spark, path, signal } = options;
  if (!job.logged) return job.run(table, survey, settings, options);
  const run = await spark.tracking.startRun({ experiment: job.title, active: false });
  return within(run, async () => {
    await run.logParams(Object.fromEntries(flattened(settings)));
    if (path) await run.logInput(path);
    const result = await job.run(table, survey, settings, options);
    const { metrics = {}, series = {}, model } = job.logged?.(result) ?? {};
    await run.logMetrics(
      Object.fromEntries(Object.entries(metrics).filter(([, value]) => Number.isFinite(value))),
    );
    for (const [name, points] of Object.entries(series))
      for (const [step, value] of points)
        if (Number.isFinite(value)) await run.logMetric(name, value, { step });
    if (model)
      await run.logModel(await ml.load<ml.Model>(spark, model.path), {
        inputExample: model.example ? spark.createDataFrame(model.example) : table,
        signal,
      });
    return result;
  });
}
