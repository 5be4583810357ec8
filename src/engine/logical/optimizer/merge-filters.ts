import { conjuncts } from '../../expressions/conjuncts.ts';
import { isPositional } from '../../expressions/definitions.ts';
import { isAmong } from '../expr-traits.ts';
import { filtered, withOutput } from './build.ts';
import type { Rule } from './rule.ts';

/** A filter that took in every one on its way down a loop's plan would make the descent quadratic. */
const MOST_MERGED_PARTS = 64;

/** Stacked filters become one, in which the lower one's parts still come first. */
export const mergeFilters: Rule = (plan) => {
  if (plan.kind !== 'filter' || plan.input.kind !== 'filter') return undefined;
  if (isPositional(plan.condition) || isPositional(plan.input.condition)) return undefined;
  const lower = conjuncts(plan.input.condition);
  const upper = conjuncts(plan.condition);
  if (lower.length + upper.length > MOST_MERGED_PARTS) return undefined;
  const parts = [...lower, ...upper.filter((part) => !isAmong(part, lower))];
  return withOutput(filtered(plan.input.input, parts), plan.output);
};
