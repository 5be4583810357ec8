import { fieldIds, readsOnly } from '../expressions/expr.ts';
import type { Expr } from '../expressions/expr.ts';
import { positionOfId } from '../expressions/field-index.ts';
import type { Plan } from './plan.ts';

export function gives({ output }: Plan, id: number): boolean {
  return positionOfId(output, id) >= 0;
}

/** Whether a plan gives every field that an expression reads. */
export function canCompute({ output }: Plan, expr: Expr): boolean {
  return readsOnly(expr, output);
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
