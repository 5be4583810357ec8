import type { Expr, Field } from '../expressions/expr.ts';
import { fieldIds, replaceExpr } from '../expressions/expr.ts';
import type { Plan } from './plan.ts';

const positions = new WeakMap<readonly Field[], Map<number, number>>();

/** Where a field is among `fields`, or -1. Quick even for thousands of them. */
export function positionOf(fields: readonly Field[], id: number): number {
  let byId = positions.get(fields);
  if (!byId) {
    byId = new Map();
    for (let i = fields.length - 1; i >= 0; i--) byId.set(fields[i].id, i);
    positions.set(fields, byId);
  }
  return byId.get(id) ?? -1;
}

export function gives({ output }: Plan, id: number): boolean {
  return positionOf(output, id) >= 0;
}

/** Whether a plan gives every field that an expression reads. */
export function canCompute(plan: Plan, expr: Expr): boolean {
  return fieldIds([expr]).every((id) => gives(plan, id));
}

/** Puts in place of each of `fields` the expression that makes it. */
export function inline(expr: Expr, fields: readonly Field[], exprs: readonly Expr[]): Expr {
  return replaceExpr(expr, (part) =>
    part.kind === 'field' ? exprs[positionOf(fields, part.id)] : undefined,
  );
}

/** The two sides of `=` or `<=>`, if one reads only `left` and the other only `right`. */
export function keysOf(
  condition: Expr,
  left: Plan,
  right: Plan,
): { left: Expr; right: Expr } | undefined {
  if (condition.kind !== 'call' || !['=', '<=>'].includes(condition.name)) return undefined;
  const [first, second] = condition.args;
  if (fieldIds([first]).length === 0 || fieldIds([second]).length === 0) return undefined;
  if (canCompute(left, first) && canCompute(right, second)) return { left: first, right: second };
  if (canCompute(left, second) && canCompute(right, first)) return { left: second, right: first };
  return undefined;
}
