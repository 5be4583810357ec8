import { ExtraNeeded, requireExtra } from './extras/extras.ts';

/** What Python has added to an accumulator during one step. */
type Added = readonly [accumulator: number, total: unknown];

/** Whether Python has been called since the running step began. */
let hasRun = false;

/**
 * For a step: calls a function of this executor's Python, named as `module:function`, with plain data.
 * Where Python or one of its packages must first be loaded, the step is run again.
 */
export function callPython(entry: string, ...args: unknown[]): unknown {
  const python = requireExtra('python');
  const isFirstOfStep = !hasRun;
  hasRun = true;
  const result = python.call('percik.tasks.side_effects:call', [entry, args, isFirstOfStep]);
  if (result.isSuspended) throw new ExtraNeeded('python');
  return result.value;
}

/**
 * Runs the part of a step that comes before its first await, and hands on what Python added meanwhile.
 * An expression has no task, so this is how its additions are counted. Those of a step that throws are not.
 */
export function withPythonAdditions<T>(run: () => T, take: (added: Added) => void): T {
  hasRun = false;
  const output = run();
  if (hasRun) (callPython('percik.tasks.side_effects:drain') as Added[]).forEach(take);
  return output;
}
