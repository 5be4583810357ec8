import { refTo } from '../../expressions/expr.ts';
import { idsOf } from '../../logical/plan.ts';
import type { Join, Plan } from '../../logical/plan.ts';
import type { PhysicalPlan } from '../plan.ts';
import { below, withKeyFilters } from './key-filters.ts';
import type { WantedKeys } from './key-filters.ts';
import { operation, projection } from './nodes.ts';
import { planAggregate, planDistinct, planWindow } from './plan-groups.ts';
import { planJoin } from './plan-join.ts';
import { planLimit, planRepartition, planSort } from './plan-order.ts';
import { planned } from './planning.ts';
import type { Planning, PlanningContext } from './planning.ts';

function isScanned(plan: Plan): boolean {
  return plan.kind === 'filter' && ['scan', 'cache'].includes(plan.input.kind);
}

/** Plans one logical node, and asks for its inputs. */
export function* planNode(
  plan: Plan,
  wanted: readonly WantedKeys[],
  context: PlanningContext,
): Planning<PhysicalPlan> {
  if (plan.kind === 'join') return yield* planJoin(plan, wanted, context);
  // A table's own conditions come first: most cost less than a look-up.
  const lowered = wanted.map((hint) => (isScanned(plan) ? undefined : below(plan, hint)));
  const passedOn = lowered.filter((hint) => hint !== undefined);
  return withKeyFilters(
    yield* planOwnWork(plan, passedOn, context),
    wanted.filter((_, i) => !lowered[i]),
  );
}

function* planOwnWork(
  plan: Exclude<Plan, Join>,
  wanted: readonly WantedKeys[],
  context: PlanningContext,
): Planning<PhysicalPlan> {
  const { output } = plan;
  switch (plan.kind) {
    case 'scan':
    case 'values':
    case 'range':
    case 'rdd':
    case 'cache':
    case 'recursion':
      return { kind: 'source', plan, output };
    case 'union': {
      const inputs: PhysicalPlan[] = [];
      for (const input of plan.inputs) inputs.push(yield* planned(input));
      return { kind: 'union', inputs, columns: plan.columns, output };
    }
    case 'limit':
      return yield* planLimit(plan, context);
  }
  const input = yield* planned(plan.input, wanted);
  const inputIds = idsOf(input.output);
  switch (plan.kind) {
    case 'project':
      return projection(input, plan.exprs, output);
    case 'broadcast':
      return projection(input, output.map(refTo), output);
    case 'filter': {
      const { condition } = plan;
      const rows = input.kind === 'source' ? { ...input, condition } : input;
      return operation(rows, { kind: 'filter', condition, input: inputIds }, output);
    }
    case 'expand': {
      const { rows, sets } = plan;
      const operator = { kind: 'expand', rows, keepsOrder: !sets, output: idsOf(output) } as const;
      return { ...operation(input, operator, output), partitioning: undefined };
    }
    case 'sample': {
      const { low, high, seed, withReplacement } = plan;
      const draw = { low, high, seed, withReplacement };
      return operation(input, { kind: 'sample', ...draw, input: inputIds }, output);
    }
    case 'generate': {
      const { generator } = plan;
      const results = idsOf(plan.results);
      return operation(input, { kind: 'explode', generator, results, input: inputIds }, output);
    }
    case 'aggregate':
      return yield* planAggregate(plan, input, context);
    case 'distinct':
      return yield* planDistinct(plan, input, context);
    case 'window':
      return yield* planWindow(plan, input, context);
    case 'sort':
      return yield* planSort(plan, input, context);
    case 'repartition':
      return yield* planRepartition(plan, input, context);
  }
}
