import { footholds } from '../../common/graph.ts';
import { ASCENDING } from '../compute/sort-rows.ts';
import type { Direction } from '../compute/sort-rows.ts';
import type { DataType } from '../types/data-type.ts';
import type { Expr, Field, Literal, Metadata, WindowFrame } from './expr.ts';

/** An expression as it was written, before it is checked against a table. */
export type Syntax =
  | Literal
  /** As typed: it may hold dots and backticks. */
  | { readonly kind: 'name'; readonly name: string }
  | StarSyntax
  /** A column taken from a particular DataFrame. */
  | { readonly kind: 'field'; readonly field: Field; readonly frame?: number }
  /** A part that has been checked already, and the text that names it. */
  | { readonly kind: 'resolved'; readonly expr: Expr; readonly text: string }
  | { readonly kind: 'over'; readonly input: Syntax; readonly window: WindowSyntax }
  | CallSyntax
  | LambdaSyntax
  /** A parameter of the nearest lambda around it that has one of that name. */
  | { readonly kind: 'variable'; readonly name: string }
  | { readonly kind: 'cast'; readonly input: Syntax; readonly type: DataType }
  | {
      readonly kind: 'alias';
      readonly input: Syntax;
      readonly name: string;
      /** For a generator: the names of the columns that it makes before the last. */
      readonly earlierNames?: readonly string[];
      readonly metadata?: Metadata;
    }
  | { readonly kind: 'order'; readonly input: Syntax; readonly direction: Direction };

export interface StarSyntax {
  readonly kind: 'star';
  /** A table or a struct, typed as a name is. */
  readonly qualifier?: string;
  /** The columns, and the members of structs, to leave out. */
  readonly except?: readonly string[];
  /** If given, it stands for just these columns. */
  readonly only?: readonly Syntax[];
}

export interface CallSyntax {
  readonly kind: 'call';
  readonly name: string;
  readonly args: readonly Syntax[];
  readonly distinct?: boolean;
  readonly data?: unknown;
}

export interface LambdaSyntax {
  readonly kind: 'lambda';
  readonly names: readonly string[];
  /** The body. */
  readonly input: Syntax;
}

/** The data of a call without brackets, such as `current_date`, which a column of its name hides. */
export const BARE_CALL = 'bare';

/** The data of a `lag` or `lead` that counts only rows with a value. */
export const IGNORE_NULLS = 'ignore nulls';

export function callOf(name: string, ...args: Syntax[]): CallSyntax {
  return { kind: 'call', name, args };
}

/** Conditions joined by AND or OR. A chain is one call, however long, and reads from the left. */
export function connected(name: 'and' | 'or', parts: readonly Syntax[]): Syntax {
  const [first] = parts;
  if (parts.length === 1) return first;
  const isChain = first.kind === 'call' && first.name === name;
  return { kind: 'call', name, args: isChain ? [...first.args, ...parts.slice(1)] : parts };
}

/** The member that `value.name` or `value['name']` asks for. */
export function memberNameOf({ name, args }: CallSyntax): string | undefined {
  if (name !== 'get item' && name !== 'struct member') return undefined;
  const [, key] = args;
  return key.kind === 'literal' && typeof key.value === 'string' ? key.value : undefined;
}

export interface WindowSyntax {
  readonly keys: readonly Syntax[];
  readonly order: readonly Syntax[];
  readonly frame?: WindowFrame;
  /** The bounds were given as numbers, so Spark names -1 "-1 FOLLOWING" and not "1 PRECEDING". */
  readonly hasSignedBounds?: boolean;
}

export function splitOrder(syntax: Syntax): { input: Syntax; direction: Direction } {
  return syntax.kind === 'order' ? syntax : { input: syntax, direction: ASCENDING };
}

export function someSyntax(syntax: Syntax, test: (part: Syntax) => boolean): boolean {
  let isFound = false;
  replaceSyntax(syntax, (part) => {
    isFound ||= test(part);
    return isFound ? part : undefined;
  });
  return isFound;
}

/** The parts directly within an expression. */
export function syntaxChildren(syntax: Syntax): readonly Syntax[] {
  if (syntax.kind === 'call') return syntax.args;
  if (syntax.kind === 'over') return [syntax.input, ...syntax.window.keys, ...syntax.window.order];
  return 'input' in syntax ? [syntax.input] : [];
}

function withChildren(syntax: Syntax, children: readonly Syntax[]): Syntax {
  if (syntax.kind === 'call') return { ...syntax, args: children };
  const [input, ...rest] = children;
  if (syntax.kind !== 'over') return 'input' in syntax ? { ...syntax, input } : syntax;
  const keys = rest.slice(0, syntax.window.keys.length);
  return { ...syntax, input, window: { ...syntax.window, keys, order: rest.slice(keys.length) } };
}

/** Replaces the outermost parts for which `replace` gives something. It keeps its own stack. */
export function replaceSyntax(root: Syntax, replace: (part: Syntax) => Syntax | undefined): Syntax {
  const result: Syntax[] = [];
  const path = [{ syntax: root, children: [root] as readonly Syntax[], done: result }];
  while (result.length === 0) {
    const { syntax, children, done } = path[path.length - 1];
    if (done.length === children.length) {
      path.pop();
      path[path.length - 1].done.push(withChildren(syntax, done));
      continue;
    }
    const child = children[done.length];
    const replaced = replace(child);
    if (replaced) done.push(replaced);
    else path.push({ syntax: child, children: syntaxChildren(child), done: [] });
  }
  return result[0];
}

/**
 * Works out something for an expression of any depth. `compute` does it for one part, and gets the
 * results of the parts within from `resultOf`. A part that is used twice is computed once.
 */
export function foldSyntax<Result>(
  root: Syntax,
  compute: (part: Syntax, resultOf: (inner: Syntax) => Result) => Result,
): Result {
  const results = new Map<Syntax, Result>();
  const resultOf = (part: Syntax): Result => {
    if (!results.has(part)) results.set(part, compute(part, resultOf));
    return results.get(part) as Result;
  };
  // A lambda's body means nothing until its variables are bound, so it needs a fold of its own.
  const partsWithin = (part: Syntax): readonly Syntax[] =>
    part.kind === 'lambda' ? [] : syntaxChildren(part);
  // An order is no value, and is read only by the window around it.
  for (const part of footholds(root, partsWithin))
    resultOf(part.kind === 'order' ? part.input : part);
  return resultOf(root);
}
