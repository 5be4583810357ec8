import type { Rule } from './rule.ts';

/** A slice of a slice is one slice. */
export const mergeLimits: Rule = (plan) => {
  if (plan.kind !== 'limit' || plan.input.kind !== 'limit') return undefined;
  const { input, offset, count } = plan.input;
  const left = Math.max(0, count - plan.offset);
  return { ...plan, input, offset: offset + plan.offset, count: Math.min(plan.count, left) };
};
