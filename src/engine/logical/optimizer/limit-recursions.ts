import type { Limit, Plan } from '../plan.ts';
import { postOrder, transformUp } from '../walk.ts';

function mayDropRows({ kind }: Plan): boolean {
  return kind !== 'project' && kind !== 'union';
}

function limited(limit: Limit): Plan {
  const enoughRows = limit.offset + limit.count;
  const stopEarly = (plan: Plan): Plan =>
    plan.kind === 'recursion' ? { ...plan, enoughRows } : plan;
  const input = transformUp(limit.input, stopEarly, mayDropRows);
  return input === limit.input ? limit : { ...limit, input };
}

/** A recursion below a limit stops when it has enough rows. So one with no end can be read too. */
export function limitRecursions(root: Plan): Plan {
  if (!postOrder(root).some(({ kind }) => kind === 'recursion')) return root;
  return transformUp(root, (plan) =>
    plan.kind === 'limit' && plan.count < Infinity ? limited(plan) : plan,
  );
}
