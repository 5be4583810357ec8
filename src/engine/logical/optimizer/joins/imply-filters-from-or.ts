import { conjunction, conjuncts } from '../../../expressions/conjuncts.ts';
import { isPositional } from '../../../expressions/definitions.ts';
import type { Expr } from '../../../expressions/expr.ts';
import { makeCall } from '../../../expressions/make-call.ts';
import { cannotFail } from '../../expr-traits.ts';
import { canCompute } from '../../fields.ts';
import type { Plan } from '../../plan.ts';
import { conditionsOf, withInputsFiltered } from '../build.ts';
import type { Rule } from '../rule.ts';

/** What an OR asks of one input, if each of its branches asks something. */
function impliedFor(input: Plan, condition: Expr): Expr[] {
  if (condition.kind !== 'call' || condition.name !== 'or') return [];
  const branches = condition.args.flatMap(
    (branch) =>
      conjunction(
        conjuncts(branch).filter((part) => canCompute(input, part) && cannotFail(part)),
      ) ?? [],
  );
  return branches.length === condition.args.length ? [makeCall('or', branches)] : [];
}

/** `(l = 1 AND r = 2) OR (l = 3 AND r = 4)` stays in the join, but filters each input beforehand too. */
export const implyFiltersFromOr: Rule = (plan) => {
  if (plan.kind !== 'join' || !plan.condition || isPositional(plan.condition)) return undefined;
  return withInputsFiltered(plan, (input) =>
    conditionsOf(plan).flatMap((part) => impliedFor(input, part)),
  );
};
