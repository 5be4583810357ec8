import type { Syntax } from '../expressions/syntax.ts';
import type { Plan } from '../logical/plan.ts';
import { asksForBroadcast, hinted } from '../logical/verbs/hints.ts';
import type { Hint, Select } from './ast.ts';

function namesTables({ name, args }: Hint): boolean {
  return asksForBroadcast(name) && args.length > 0;
}

/** The tables of its FROM that a SELECT wants broadcast, in lower case. */
export function broadcastTables({ hints = [] }: Select): string[] {
  return hints.filter(namesTables).flatMap(({ args }) => args);
}

/** Obeys the hints on a SELECT's result. The first is obeyed last. */
export function withHints(result: Plan, { hints = [] }: Select): Plan {
  let plan = result;
  for (const { name, args } of hints.filter((hint) => !namesTables(hint)).reverse()) {
    const count = /^-?\d+$/.test(args[0] ?? '') ? Number(args[0]) : undefined;
    const names = count === undefined ? args : args.slice(1);
    const keys = names.map((column): Syntax => ({ kind: 'name', name: column }));
    plan = hinted(plan, name, count, keys);
  }
  return plan;
}
