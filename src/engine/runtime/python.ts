import { ExtraNeeded, requireExtra } from './extras/extras.ts';

/**
 * For a step: calls a function of this executor's Python, named as `module:function`, with plain data.
 * Where Python or one of its packages must first be loaded, the step is run again.
 */
export function callPython(entry: string, ...args: unknown[]): unknown {
  const result = requireExtra('python').call(entry, args);
  if (result.isSuspended) throw new ExtraNeeded('python');
  return result.value;
}
