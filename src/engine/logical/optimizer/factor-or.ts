import { conjunction, conjuncts } from '../../expressions/conjuncts.ts';
import { sameExpr } from '../../expressions/expr.ts';
import type { Call, Expr } from '../../expressions/expr.ts';
import { makeCall } from '../../expressions/make-call.ts';
import { cannotFail, isAmong } from '../expr-traits.ts';
import { isPositional } from '../../expressions/definitions.ts';

/** `(a AND b) OR (a AND c)` becomes `a AND (b OR c)`, so that `a` can be a join's key or move on its own. */
export function factorOr(call: Call): Expr {
  if (call.name !== 'or') return call;
  const branches = call.args.map(conjuncts);
  const [first] = branches;
  // The very first part sees every row anyway. Any other may have had a guard before it.
  const common = first.filter(
    (part) =>
      branches.every((parts) => isAmong(part, parts)) &&
      (sameExpr(part, first[0]) || cannotFail(part)),
  );
  if (common.length === 0 || isPositional(call)) return call;
  const rests = branches.flatMap(
    (parts) => conjunction(parts.filter((part) => !isAmong(part, common))) ?? [],
  );
  // A branch with nothing left holds whenever the common parts do.
  const rest = rests.length === branches.length ? [makeCall('or', rests)] : [];
  return conjunction([...common, ...rest]) as Expr;
}
