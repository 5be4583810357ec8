import { internalError } from '../../common/errors.ts';
import { Column, columnSyntax, valueSyntax } from '../expressions/column.ts';
import type { ColumnOrValue } from '../expressions/column.ts';
import { NotConstantError } from '../expressions/constants.ts';
import type { Definition } from '../expressions/definitions.ts';
import type { Expr } from '../expressions/expr.ts';
import { paramAt } from '../expressions/params.ts';
import type { Value } from '../types/values/value.ts';

type Arguments<Params> = Params extends readonly [infer First, ...infer Rest]
  ? First extends `...${string}`
    ? (ColumnOrValue | readonly ColumnOrValue[])[]
    : First extends `${string}? ${string}`
      ? [ColumnOrValue?, ...Arguments<Rest>]
      : [ColumnOrValue, ...Arguments<Rest>]
  : [];

export type ColumnFunction<Params> = (...args: Arguments<Params>) => Column;

/** A function's form in the API. It works once it is in its file's `family`. */
export function define<const Params extends readonly string[]>(
  definition: Definition & { readonly params: Params; readonly doc: string },
): ColumnFunction<Params> {
  return Object.assign(exposeAs<Params>(definition.name, definition.params), { definition });
}

/**
 * Defines a function whose calls carry plain data besides their arguments. A plan crosses threads
 * untyped, so this is where the type is taken on trust: whoever makes such a call must give `Data`.
 */
export function withData<Data>(definition: Definition<{ readonly data: Data }>): Definition {
  return definition as Definition;
}

/** A definition, or what `define` or `defineKernel` made of one. */
type Member = Definition | ((...args: never[]) => unknown);

/** Lists functions, for `install`. */
export function family(...members: Member[]): Definition[] {
  return members.map((member) => {
    if (typeof member !== 'function') return member;
    if ('definition' in member) return member.definition as Definition;
    throw internalError('A family lists only definitions, and not their other names');
  });
}

/** The API's form of a function under one of its names. Python's form is made from its `exposed`. */
export function exposeAs<const Params extends readonly string[]>(
  name: string,
  params: Params,
): ColumnFunction<Params> {
  const call = (...given: unknown[]): Column => {
    while (given.length > 0 && given.at(-1) === undefined) given.pop();
    // An array of columns cannot be a constant, so it stands for several arguments wherever it is.
    const isList = (arg: unknown): boolean =>
      Array.isArray(arg) && arg.some((item) => item instanceof Column);
    const spread = given.flatMap((arg, i) =>
      paramAt(params, i)?.repeats || isList(arg) ? arg : [arg],
    );
    const args = spread.map((arg, i) =>
      typeof arg === 'string' && !paramAt(params, i)?.takesValue
        ? columnSyntax(arg)
        : valueSyntax(arg),
    );
    return new Column({ kind: 'call', name, args });
  };
  return Object.assign(call, { exposed: { name, params } });
}

/** The value of an argument that must be the same in every row. */
export function constantOf<T extends Value>(arg: Expr, name: string): T {
  if (arg.kind === 'literal') return arg.value as T;
  throw new NotConstantError(
    `its ${name} must be a constant. Give a plain value of the right type.`,
  );
}

export function infix(symbol: string): (args: string[]) => string {
  return (args) => `(${args.join(` ${symbol} `)})`;
}

/** For functions whose result Spark names otherwise than it is called. */
export function printedAs(name: string): (args: string[]) => string {
  return (args) => `${name}(${args.join(', ')})`;
}

/** For what is costly to make from an argument that is nearly always the same. */
export function memoized<Key, Made>(make: (key: Key) => Made): (key: Key) => Made {
  let last: { key: Key; made: Made } | undefined;
  return (key) => {
    if (!last || last.key !== key) last = { key, made: make(key) };
    return last.made;
  };
}
