// A loop can chain thousands of calls. Python's compiler would not read them as one expression.
import { inputsFirst } from '../../common/graph.ts';
import { childrenOf, list, step } from './code.ts';
import type { Code } from './code.ts';

const DEEPEST_STATEMENT = 200;

/** All the code within some roots, each part once and after its own parts. */
export function partsWithin(roots: readonly Code[]): Code[] {
  return inputsFirst(list(roots), (code) => (typeof code === 'string' ? [] : childrenOf(code)));
}

/** Gives a name to a value wherever its statement would otherwise grow too deep. */
export function cutLongChains(roots: readonly Code[]): void {
  const depths = new Map<Code, number>();
  for (const code of partsWithin(roots)) {
    if (typeof code === 'string') continue;
    const depth = childrenOf(code).reduce(
      (deepest, child) => Math.max(deepest, 1 + (depths.get(child) ?? 0)),
      0,
    );
    const isValue = code.kind === 'call' || code.kind === 'binary';
    if (isValue && depth > DEEPEST_STATEMENT && !roots.includes(code))
      Object.assign(code, step('so far', { ...code }, { isNamed: true }));
    else depths.set(code, depth);
  }
}
