import { conjunction } from '../../../expressions/conjuncts.ts';
import { isPositional } from '../../../expressions/definitions.ts';
import { literal, refTo, substitute } from '../../../expressions/expr.ts';
import type { AggregateExpr, Expr } from '../../../expressions/expr.ts';
import { makeCall } from '../../../expressions/make-call.ts';
import { positionOfId } from '../../../expressions/field-index.ts';
import { isFloating, isNested } from '../../../types/data-type.ts';
import { cannotFail, refsOf } from '../../expr-traits.ts';
import { canCompute, gives, keysOf } from '../../fields.ts';
import { exprsOf } from '../../plan.ts';
import type { Aggregate, Join, Plan } from '../../plan.ts';
import type { Estimates } from '../../statistics/estimates.ts';
import { joinPlans } from '../../verbs/join.ts';
import { transformUp } from '../../walk.ts';
import { conditionsOf } from '../build.ts';
import type { Costing } from '../costing.ts';
import { combined, finished, grouped, isCombinable } from './split-aggregate.ts';

/** An input is grouped first only if that leaves at most one row in this many. */
const LEAST_SHRINKAGE = 8;
/** A join that keeps a smaller share of an input's rows shrinks it more cheaply itself. */
const LEAST_SHARE_JOINED = 0.5;
/** More groups than this cost more than the join saves, unless the query makes about as many anyway. */
const FEW_GROUPS = 10_000;

function countsRows({ name, args }: AggregateExpr): boolean {
  return name === 'count' && args.every((arg) => arg.kind === 'literal' && arg.value !== null);
}

/** Whether an aggregate can be computed over one input of a join, before the join. */
function canComeFirst(aggregate: AggregateExpr, join: Join, side: number): boolean {
  const { args } = aggregate;
  if (!isCombinable(aggregate)) return false;
  if (!args.every((arg) => canCompute(join.inputs[side], arg) && cannotFail(arg))) return false;
  const isPadded = join.how === 'left' && side === 1;
  // A padded row must add nothing to the aggregate, but for a count of rows.
  return !isPadded || countsRows(aggregate) || args.every((arg) => arg.kind === 'field');
}

function groupInput(plan: Aggregate, join: Join, side: number, keys: readonly Expr[]): Plan {
  const input = join.inputs[side];
  const first = grouped(input, keys, plan.aggregates);
  const keyFields = refsOf(keys).map(({ id }) => input.output[positionOfId(input.output, id)]);
  const inputs = join.inputs.with(side, first);
  const isPadded = join.how === 'left' && side === 1;
  const refs = first.output.map((field) => refTo(isPadded ? { ...field, nullable: true } : field));
  const overGroups = (expr: Expr): Expr => substitute(expr, keyFields, refs);
  const condition = conjunction(conditionsOf(join).map(overGroups));
  const aggregates = plan.aggregates.map((aggregate, i) => {
    const partial = refs[keys.length + i];
    const countsPadding = isPadded && countsRows(aggregate);
    return combined(
      aggregate,
      countsPadding ? makeCall('coalesce', [partial, literal(1n, 'long')]) : partial,
    );
  });
  const joined = joinPlans(inputs[0], inputs[1], join.how, condition);
  return finished(grouped(joined, plan.keys.map(overGroups), aggregates), plan);
}

function groupedFirst(plan: Aggregate, estimates: Estimates): Plan | undefined {
  const join = plan.input;
  if (join.kind !== 'join' || (join.how !== 'inner' && join.how !== 'left')) return undefined;
  const conditions = conditionsOf(join);
  if (!conditions.some((part) => keysOf(part, join.inputs[0], join.inputs[1]))) return undefined;
  if ([...exprsOf(plan), ...conditions].some(isPositional)) return undefined;
  const read = refsOf([...conditions, ...plan.keys]);
  for (const [side, input] of join.inputs.entries()) {
    if (!plan.aggregates.every((aggregate) => canComeFirst(aggregate, join, side))) continue;
    const keys = read.filter(({ id }) => gives(input, id));
    // Grouping takes -0.0 for 0.0, which an expression over the key could tell apart.
    if (keys.some(({ type }) => isFloating(type) || isNested(type))) continue;
    const rows = estimates.rows(input);
    const groups = estimates.distinct(input, keys);
    const pays =
      groups * LEAST_SHRINKAGE <= rows &&
      groups <= Math.max(FEW_GROUPS, 2 * estimates.rows(plan)) &&
      estimates.rows(join) >= rows * LEAST_SHARE_JOINED;
    if (pays) return groupInput(plan, join, side, keys);
  }
  return undefined;
}

/** Where all aggregates read one input of a large join, that input is grouped by its join keys first. */
export function aggregateBeforeJoin(root: Plan, costing: Costing): Plan {
  const { estimates, placed, shared, smallRows } = costing;
  return transformUp(root, (plan, original) => {
    if (plan.kind !== 'aggregate' || original.kind !== 'aggregate') return plan;
    const { input } = original;
    if (input.kind !== 'join' || shared.has(input) || placed.has(input)) return plan;
    return estimates.rows(plan.input) < smallRows ? plan : (groupedFirst(plan, estimates) ?? plan);
  });
}
