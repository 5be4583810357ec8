import { idsOf, inputsOf } from './plan.ts';
import type { Plan, Union } from './plan.ts';
import { NOWHERE, postOrder, sharedNodes, transformUp } from './walk.ts';

/** An input of a union, and the ids of its fields that fill the union's output. */
interface Arm {
  readonly plan: Plan;
  readonly ids: readonly number[];
}

/** The unions that only another union reads, and the plain selections of columns between the two. */
function innerNodes(root: Plan): Set<Plan> {
  const shared = sharedNodes(root, NOWHERE);
  const dissolvable = new Set<Plan>();
  const order = postOrder(root, NOWHERE);
  for (const plan of order) {
    const selectsFromUnion =
      plan.kind === 'project' &&
      dissolvable.has(plan.input) &&
      plan.exprs.every(({ kind }) => kind === 'field');
    if (!shared.has(plan) && (plan.kind === 'union' || selectsFromUnion)) dissolvable.add(plan);
  }
  const inner = new Set<Plan>();
  for (const plan of order.reverse()) {
    if (plan.kind !== 'union' && !inner.has(plan)) continue;
    for (const input of inputsOf(plan)) if (dissolvable.has(input)) inner.add(input);
  }
  return inner;
}

function armsBelow({ plan, ids }: Arm): Arm[] {
  const positions = new Map(idsOf(plan.output).map((id, position) => [id, position]));
  const sources =
    plan.kind === 'project'
      ? [plan.exprs.flatMap((expr) => (expr.kind === 'field' ? expr.id : []))]
      : (plan as Union).columns;
  return inputsOf(plan).map((input, index) => ({
    plan: input,
    ids: ids.map((id) => sources[index][positions.get(id) as number]),
  }));
}

function flattened(union: Union, inner: ReadonlySet<Plan>): Union {
  const arms: Arm[] = [];
  const pending = union.inputs
    .map((plan, index) => ({ plan, ids: union.columns[index] }))
    .reverse();
  while (pending.length > 0) {
    const arm = pending.pop() as Arm;
    if (!inner.has(arm.plan)) arms.push(arm);
    else for (const below of armsBelow(arm).reverse()) pending.push(below);
  }
  return { ...union, inputs: arms.map(({ plan }) => plan), columns: arms.map(({ ids }) => ids) };
}

/**
 * Makes one union of a union of unions, as a loop builds it. An inner union that is cached, or that
 * something else reads too, stays: so this waits until a plan is submitted, when both are known.
 */
export function flattenUnions(root: Plan): Plan {
  const inner = innerNodes(root);
  if (inner.size === 0) return root;
  const rebuiltInner = new Set<Plan>();
  const flatten = (plan: Plan, original: Plan): Plan => {
    if (inner.has(original)) rebuiltInner.add(plan);
    else if (plan.kind === 'union') return flattened(plan, rebuiltInner);
    return plan;
  };
  return transformUp(root, flatten, NOWHERE);
}
