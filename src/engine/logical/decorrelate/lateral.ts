import { conjunction } from '../../expressions/conjuncts.ts';
import type { Expr } from '../../expressions/expr.ts';
import { passThrough } from '../../expressions/resolve.ts';
import type { Join, JoinKind, Plan } from '../plan.ts';
import { joinPlans } from '../verbs/join.ts';
import { Correlation } from './correlation.ts';
import type { Subplan } from './correlation.ts';
import { projectUnnested, unnest } from './unnest.ts';

/** Joins each row to its own rows of a subquery, where `on` holds. */
export function joinLateral(
  rows: Plan,
  subplan: Subplan,
  how: JoinKind,
  on: Expr | undefined,
): Join {
  const correlation = new Correlation(rows, subplan);
  const { plan, conditions } = projectUnnested(
    unnest(subplan.plan, correlation),
    subplan.plan.output.map(passThrough),
  );
  const condition = conjunction(
    conditions.map((part) => correlation.withArguments(part)).concat(on ?? []),
  );
  const joined = joinPlans(rows, plan, how, condition);
  const width = rows.output.length + subplan.plan.output.length;
  return { ...joined, output: joined.output.slice(0, width) };
}
