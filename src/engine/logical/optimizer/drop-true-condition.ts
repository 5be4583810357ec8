import { withOutput } from './build.ts';
import type { Rule } from './rule.ts';

/** A condition that always holds is no condition. */
export const dropTrueCondition: Rule = (plan) => {
  if (plan.kind !== 'filter' && plan.kind !== 'join') return undefined;
  if (plan.condition?.kind !== 'literal' || plan.condition.value !== true) return undefined;
  return plan.kind === 'join'
    ? { ...plan, condition: undefined }
    : withOutput(plan.input, plan.output);
};
