import { isPositional } from '../../expressions/definitions.ts';
import { positionOfId } from '../../expressions/field-index.ts';
import type { Rule } from './rule.ts';

/** Computes columns only for the rows that a limit keeps, and brings the limit next to any sort. */
export const pushDownLimit: Rule = (plan) => {
  if (plan.kind !== 'limit' || plan.input.kind !== 'project') return undefined;
  const { input, exprs, output } = plan.input;
  if (exprs.some(isPositional)) return undefined;
  return {
    kind: 'project',
    input: { ...plan, input, output: input.output },
    exprs: plan.output.map(({ id }) => exprs[positionOfId(output, id)]),
    output: plan.output,
  };
};
