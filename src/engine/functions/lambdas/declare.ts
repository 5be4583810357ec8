import { invalidArgument } from '../../../common/arguments.ts';
import { ArgumentError } from '../../expressions/coerce.ts';
import { Column } from '../../expressions/column.ts';
import type { Expr } from '../../expressions/expr.ts';
import { itemNulls } from '../../expressions/nulls.ts';
import type { Syntax } from '../../expressions/syntax.ts';
import { elementType, isArray } from '../../types/data-type.ts';

/** The variable that stands for an item of an array. */
export function itemOf(list: Expr): Pick<Expr, 'type' | 'nullable' | 'parts'> {
  const { type } = list;
  if (isArray(type)) return { ...itemNulls(list), type: elementType(type) };
  throw new ArgumentError(`it needs an array, but got ${type}. Use another column.`);
}

/** How many lambdas are being built around the present one. Its variables must not hide theirs. */
let depth = 0;

/** Calls a JavaScript function once, with columns that stand for its variables: as many as it takes, or `required`. */
export function lambdaSyntax(
  called: string,
  build: (...variables: Column[]) => Column,
  required: number,
): Syntax {
  const refuse = (): never => {
    throw invalidArgument(
      `${called} needs a function that returns a column, such as (x) => x.plus(1). For a constant, return F.lit(value).`,
    );
  };
  if (typeof build !== 'function') refuse();
  const names = Array.from(
    { length: Math.max(build.length, required) },
    (_, i) => `${'xy'[i] ?? 'z'}${depth === 0 ? '' : depth + 1}`,
  );
  depth++;
  try {
    const body = build(...names.map((name) => new Column({ kind: 'variable', name })));
    return body instanceof Column ? { kind: 'lambda', names, input: body.syntax } : refuse();
  } finally {
    depth--;
  }
}
