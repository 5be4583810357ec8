import type { Limit, Plan, Recursion } from '../plan.ts';
import { postOrder, transformUp } from '../walk.ts';

function mayDropRows({ kind }: Plan): boolean {
  return kind !== 'project' && kind !== 'union';
}

/** The recursion that a limit ends early, if there is one. */
export function recursionEndedBy({ input, count }: Limit): Recursion | undefined {
  if (count === Infinity) return undefined;
  return postOrder(input, mayDropRows).find((plan) => plan.kind === 'recursion');
}

function limited(limit: Limit): Plan {
  const enoughRows = limit.offset + limit.count;
  const stopEarly = (plan: Plan): Plan =>
    plan.kind === 'recursion' ? { ...plan, enoughRows } : plan;
  return { ...limit, input: transformUp(limit.input, stopEarly, mayDropRows) };
}

/** A recursion below a limit stops when it has enough rows. So one with no end can be read too. */
export function limitRecursions(root: Plan): Plan {
  if (!postOrder(root).some(({ kind }) => kind === 'recursion')) return root;
  return transformUp(root, (plan) =>
    plan.kind === 'limit' && recursionEndedBy(plan) ? limited(plan) : plan,
  );
}
