// A plan is a graph, and a loop can make it thousands of nodes deep. So these walks visit a shared
// node once, and keep their own stack.
import { inputsFirst, repeatedNodes } from '../../common/graph.ts';
import type { InputsOf } from '../../common/graph.ts';
import { inputsOf, mapInputs } from './plan.ts';
import type { Plan } from './plan.ts';

/** Says where a walk stops: it visits such a node, but not its inputs. */
export type Boundary = (plan: Plan) => boolean;

/** What lies below a cache matters only when the cache is filled. A recursion too runs its inputs by itself. */
export const AT_CACHES: Boundary = ({ kind }) => kind === 'cache' || kind === 'recursion';
export const NOWHERE: Boundary = () => false;

function inputsWithin(stopsAt: Boundary): InputsOf<Plan> {
  return (plan) => (stopsAt(plan) ? [] : inputsOf(plan));
}

/** Each node once, after its inputs. The root comes last. */
export function postOrder(root: Plan, stopsAt: Boundary = AT_CACHES): Plan[] {
  return inputsFirst(root, inputsWithin(stopsAt));
}

/**
 * Rebuilds a plan from its leaves up. `change` gets each node over its changed inputs, and the node
 * as it was. What was shared stays shared.
 */
export function transformUp(
  root: Plan,
  change: (plan: Plan, original: Plan) => Plan,
  stopsAt: Boundary = AT_CACHES,
): Plan {
  const changed = new Map<Plan, Plan>();
  for (const original of postOrder(root, stopsAt)) {
    const rebuilt = stopsAt(original)
      ? original
      : mapInputs(original, (input) => changed.get(input) as Plan);
    changed.set(original, change(rebuilt, original));
  }
  return changed.get(root) as Plan;
}

/** The nodes that more than one input of the plan refers to. */
export function sharedNodes(root: Plan, stopsAt: Boundary = AT_CACHES): Set<Plan> {
  return repeatedNodes(root, inputsWithin(stopsAt));
}
