import { inputsOf, mapInputs } from '../plan.ts';
import type { Plan } from '../plan.ts';
import { AT_CACHES, sharedNodes, transformUp } from '../walk.ts';

/**
 * Rewrites one node, keeping its output. It gives `undefined` where it does not apply, and must come
 * to that in the end. It may take apart the node's `input`, but only add to its `inputs`.
 */
export type Rule = (plan: Plan) => Plan | undefined;

/** The nodes that run once for several readers, so that no one reader may change them. */
export function sharedSubplans(root: Plan): Set<Plan> {
  return new Set([...sharedNodes(root)].filter((plan) => plan.kind !== 'cache'));
}

function applyRules(given: Plan, rules: readonly Rule[], shared: ReadonlySet<Plan>): Plan {
  let plan = given;
  let next = 0;
  while (next < rules.length && !AT_CACHES(plan)) {
    if ('input' in plan && shared.has(plan.input)) break;
    const rewritten = rules[next](plan);
    plan = rewritten ?? plan;
    next = rewritten ? 0 : next + 1;
  }
  return plan;
}

/** Applies the rules at each node, after its inputs. */
export function rewriteUp(root: Plan, rules: readonly Rule[]): Plan {
  const shared = sharedSubplans(root);
  return transformUp(root, (plan, original) => {
    const rewritten = applyRules(plan, rules, shared);
    if (shared.has(original)) shared.add(rewritten);
    return rewritten;
  });
}

/** Applies the rules at each node before its inputs, so that what they move down can move on. */
export function rewriteDown(root: Plan, rules: readonly Rule[]): Plan {
  const shared = sharedSubplans(root);
  const finished = new Map<Plan, Plan>();
  const pending: { given: Plan; rewritten?: Plan }[] = [{ given: root }];
  while (pending.length > 0) {
    const top = pending[pending.length - 1];
    if (AT_CACHES(top.given)) finished.set(top.given, top.given);
    if (finished.has(top.given)) {
      pending.pop();
    } else if (top.rewritten) {
      const rebuilt = mapInputs(top.rewritten, (input) => finished.get(input) as Plan);
      finished.set(top.given, rebuilt);
    } else {
      top.rewritten = applyRules(top.given, rules, shared);
      if (AT_CACHES(top.rewritten)) finished.set(top.given, top.rewritten);
      else for (const input of inputsOf(top.rewritten)) pending.push({ given: input });
    }
  }
  return finished.get(root) as Plan;
}
