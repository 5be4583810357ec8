import { unsupported } from '../../common/errors.ts';
import { conjunction, conjuncts } from '../expressions/conjuncts.ts';
import { fieldIds, refTo, replaceExpr } from '../expressions/expr.ts';
import type { Expr } from '../expressions/expr.ts';
import { passThrough } from '../expressions/resolve.ts';
import { sameName } from '../expressions/scope.ts';
import { joinLateral } from '../logical/decorrelate/lateral.ts';
import type { Join, Plan } from '../logical/plan.ts';
import { apart, joinOn, joinUsing } from '../logical/verbs/join.ts';
import { checkRowWise, project } from '../logical/verbs/project.ts';
import { resolveCondition } from '../logical/verbs/rows.ts';
import type { JoinedRelation } from './ast.ts';
import { withGenerated } from './plan-function.ts';
import { aliased, invalidQuery, planRelation } from './plan-query.ts';
import type { Environment } from './plan-query.ts';
import { hasSubquery, isSubquery } from './planned-subquery.ts';
import { OuterReferences, Scope } from './scope.ts';
import { inputOf } from './select-parts.ts';
import { isRandom, Subqueries } from './subqueries.ts';

/** Joins each subquery of a join's condition to the side whose columns it reads. */
function attachToSides(join: Join, condition: Expr, subqueries: Subqueries): Join {
  const inputs = [...join.inputs];
  const attached = replaceExpr(condition, (part) => {
    if (!isSubquery(part)) return undefined;
    const ids = fieldIds([part]);
    const [readsLeft, readsRight] = join.inputs.map(({ output }) =>
      output.some(({ id }) => ids.includes(id)),
    );
    if (readsLeft && readsRight) {
      throw unsupported(
        `subqueries that read both tables, in the ON of a ${join.how} join`,
        'Read only one of them, or use an inner join.',
      );
    }
    const side = readsRight ? 1 : 0;
    const { plan, exprs } = subqueries.attach(inputs[side], [part]);
    inputs[side] = plan;
    return exprs[0];
  });
  return { ...join, inputs, condition: attached };
}

/** In an inner join, the parts of the condition that hold subqueries are a filter of its result. */
function withSubqueries(join: Join, subqueries: Subqueries): Plan {
  const { how, condition, output } = join;
  if (!condition || !hasSubquery(condition)) return join;
  if (how !== 'inner') return attachToSides(join, condition, subqueries);
  const parts = conjuncts(condition);
  let plan: Plan = { ...join, condition: conjunction(parts.filter((part) => !hasSubquery(part))) };
  for (const part of parts.filter(hasSubquery)) plan = subqueries.filter(plan, part);
  return project(plan, output.map(passThrough));
}

function checkLateral({ how, using }: JoinedRelation): void {
  if (how === 'right' || how === 'full' || how === 'semi' || how === 'anti')
    throw invalidQuery(`A ${how} join cannot be LATERAL. Use an inner or a left join.`);
  if (using) throw invalidQuery('A LATERAL join cannot be NATURAL or have USING. Use ON.');
}

/** The keys of a natural join. A name is one as often as both sides have it. */
function sharedNames(left: Plan, right: Plan): string[] {
  const unmatched = right.output.filter(({ hidden }) => !hidden);
  return left.output.flatMap(({ name, hidden }) => {
    const match = hidden ? -1 : unmatched.findIndex((field) => sameName(name, field.name));
    if (match < 0) return [];
    unmatched.splice(match, 1);
    return [name];
  });
}

/** For `LATERAL explode(…)`, which needs no join unless rows with no match are kept. */
async function planLateralCall(
  left: Plan,
  { right, how, on }: JoinedRelation,
  environment: Environment,
): Promise<Plan | undefined> {
  const source = right.kind === 'aliased' ? right.input : right;
  if (how !== 'inner' || source.kind !== 'function' || source.call.name === 'range')
    return undefined;
  const rows = await withGenerated(left, source.call, environment);
  const made = project(rows, rows.output.slice(left.output.length).map(passThrough));
  const { output } = right.kind === 'aliased' ? aliased(made, right) : made;
  const columns = output.map((field, i) => ({ field, expr: refTo(made.output[i]) }));
  const plan = project(rows, [...left.output.map(passThrough), ...columns]);
  if (!on) return plan;
  const { scope, subqueries } = inputOf(plan, environment);
  const condition = resolveCondition(scope.bindOuter(await subqueries.plan(on)), plan.output);
  const matched = subqueries.filter(plan, checkRowWise(condition, 'a join condition'));
  return project(matched, plan.output.map(passThrough));
}

export async function planJoin(relation: JoinedRelation, environment: Environment): Promise<Plan> {
  const { how, on, using, isLateral } = relation;
  if (isLateral) checkLateral(relation);
  const left = await planRelation(relation.left, environment);
  const generated = isLateral && (await planLateralCall(left, relation, environment));
  if (generated) return generated;
  const lateral = isLateral
    ? new OuterReferences(new Scope(left.output, environment.outer))
    : undefined;
  const right = apart(
    left,
    await planRelation(relation.right, { ...environment, outer: lateral ?? environment.outer }),
  );
  // Rows that agree in what the subquery reads share its result, and would share its draws.
  if (isLateral && isRandom(right))
    throw unsupported('random functions in a LATERAL subquery', 'Call them in the outer query.');
  if (using) {
    const names = using === 'natural' ? sharedNames(left, right) : using;
    return joinUsing(left, right, how, names);
  }
  const scope = new Scope([...left.output, ...right.output], environment.outer);
  const subqueries = new Subqueries(scope, environment);
  const join = joinOn(left, right, how, on && scope.bindOuter(await subqueries.plan(on)));
  return withSubqueries(
    lateral ? joinLateral(left, lateral.subplan(right), how, join.condition) : join,
    subqueries,
  );
}
