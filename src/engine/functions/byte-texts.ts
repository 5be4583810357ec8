// Bytes can be read as a text with one character for each byte, so a function of text serves them too.
import { ArgumentError, castTo } from '../expressions/coerce.ts';
import type { Evaluator } from '../expressions/definitions.ts';
import { byRowWith } from '../expressions/evaluators.ts';
import type { RowFunction } from '../expressions/evaluators.ts';
import type { Expr } from '../expressions/expr.ts';
import { isNested } from '../types/data-type.ts';
import { decodeLatin1, encodeLatin1 } from '../types/values/utf8.ts';
import type { Value } from '../types/values/value.ts';

/** Leaves the arguments as they are if all are binary, and otherwise makes text of them. */
export function textsOrBytes(args: Expr[]): Expr[] {
  if (args.length > 0 && args.every(({ type }) => type === 'binary')) return args;
  return args.map((arg) => {
    if (!isNested(arg.type)) return castTo(arg, 'string');
    throw new ArgumentError(
      `it takes string or binary, but got ${arg.type}. Cast it, or use another column.`,
    );
  });
}

/** A `coerce` that applies `textsOrBytes` to the first `count` arguments. */
export function leadingTexts(count: number): (args: Expr[]) => Expr[] {
  return (args) => [...textsOrBytes(args.slice(0, count)), ...args.slice(count)];
}

/** Like `byRow`, for a function of text that may be given bytes instead. */
export function byTextOrBytes(compute: RowFunction): Evaluator {
  return byRowWith(({ args, type }) => {
    if (!args.some((arg) => arg.type === 'binary')) return compute;
    return (...values: Value[]) => {
      const texts = values.map((value) =>
        value instanceof Uint8Array ? decodeLatin1(value) : value,
      );
      const result = compute(...(texts as never[]));
      return type === 'binary' ? encodeLatin1(result as string) : result;
    };
  });
}
