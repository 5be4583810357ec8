import { childrenOf, sameExpr } from './expr.ts';
import type { Expr } from './expr.ts';

const hashes = new WeakMap<Expr, number>();

function labelOf(expr: Expr): string {
  if (expr.kind === 'field') return String(expr.id);
  if (expr.kind === 'literal') return typeof expr.value === 'object' ? '' : String(expr.value);
  return expr.kind === 'call' || expr.kind === 'aggregate' ? expr.name : expr.kind;
}

/** Equal for expressions that `sameExpr` finds the same. */
function hashOf(expr: Expr): number {
  const known = hashes.get(expr);
  if (known !== undefined) return known;
  const label = labelOf(expr);
  let hash = 0;
  for (let i = 0; i < label.length; i++) hash = (Math.imul(hash, 31) + label.charCodeAt(i)) | 0;
  for (const child of childrenOf(expr)) hash = (Math.imul(hash, 92_821) + hashOf(child)) | 0;
  hashes.set(expr, hash);
  return hash;
}

/** A map in which expressions that are written alike are one key. */
export class ExprMap<Value> {
  readonly #buckets = new Map<number, { readonly key: Expr; readonly value: Value }[]>();

  get(expr: Expr): Value | undefined {
    return this.#buckets.get(hashOf(expr))?.find(({ key }) => sameExpr(key, expr))?.value;
  }

  /** Of several values for one key, the first stands. */
  add(key: Expr, value: Value): void {
    const hash = hashOf(key);
    this.#buckets.set(hash, [...(this.#buckets.get(hash) ?? []), { key, value }]);
  }
}
