import { ASCENDING } from '../compute/sort-rows.ts';
import type { Direction } from '../compute/sort-rows.ts';
import type { DataType } from '../types/data-type.ts';
import type { Expr, Field, Literal, Metadata, WindowFrame } from './expr.ts';

/** An expression as it was written, before it is checked against a table. */
export type Syntax =
  | Literal
  /** As typed: it may hold dots and backticks. */
  | { readonly kind: 'name'; readonly name: string }
  /** The qualifier is a table or a struct, typed as a name is. */
  | { readonly kind: 'star'; readonly qualifier?: string }
  /** A column taken from a particular DataFrame. */
  | { readonly kind: 'field'; readonly field: Field; readonly frame?: number }
  /** A part that has been checked already, and the text that names it. */
  | { readonly kind: 'resolved'; readonly expr: Expr; readonly text: string }
  | { readonly kind: 'over'; readonly input: Syntax; readonly window: WindowSyntax }
  | CallSyntax
  | { readonly kind: 'cast'; readonly input: Syntax; readonly type: DataType }
  | {
      readonly kind: 'alias';
      readonly input: Syntax;
      readonly name: string;
      readonly metadata?: Metadata;
    }
  | { readonly kind: 'order'; readonly input: Syntax; readonly direction: Direction };

export interface CallSyntax {
  readonly kind: 'call';
  readonly name: string;
  readonly args: readonly Syntax[];
  readonly distinct?: boolean;
  readonly data?: unknown;
}

export function callOf(name: string, ...args: Syntax[]): CallSyntax {
  return { kind: 'call', name, args };
}

/** Conditions joined by AND or OR. A chain is one call, however long, and reads from the left. */
export function connected(name: 'and' | 'or', parts: readonly Syntax[]): Syntax {
  const [first] = parts;
  if (parts.length === 1) return first;
  const isChain = first.kind === 'call' && first.name === name;
  return { kind: 'call', name, args: isChain ? first.args.concat(parts.slice(1)) : parts };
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

/** Replaces the outermost parts for which `replace` gives something. */
export function replaceSyntax(
  syntax: Syntax,
  replace: (part: Syntax) => Syntax | undefined,
): Syntax {
  const replaced = replace(syntax);
  const within = (part: Syntax): Syntax => replaceSyntax(part, replace);
  if (replaced) return replaced;
  if (syntax.kind === 'call') return { ...syntax, args: syntax.args.map(within) };
  if (syntax.kind !== 'over')
    return 'input' in syntax ? { ...syntax, input: within(syntax.input) } : syntax;
  const { input, window } = syntax;
  return {
    ...syntax,
    input: within(input),
    window: { ...window, keys: window.keys.map(within), order: window.order.map(within) },
  };
}
