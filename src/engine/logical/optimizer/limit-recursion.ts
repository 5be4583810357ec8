import type { Rule } from './rule.ts';

/** A recursion stops when it has all the rows that a limit keeps. So one with no end can be read too. */
export const limitRecursion: Rule = (plan) => {
  if (plan.kind !== 'limit' || plan.input.kind !== 'recursion') return undefined;
  const enoughRows = plan.offset + plan.count;
  if (enoughRows >= (plan.input.enoughRows ?? Infinity)) return undefined;
  return { ...plan, input: { ...plan.input, enoughRows } };
};
