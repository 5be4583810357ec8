import type { Direction } from '../operators/sort-rows.ts';
import type { DataType } from '../types.ts';
import type { Field, Literal, Metadata } from './expr.ts';

/** An expression as it was written, before it is checked against a table. */
export type Syntax =
  | Literal
  /** As typed: it may hold dots and backticks. */
  | { readonly kind: 'name'; readonly name: string }
  | { readonly kind: 'star'; readonly qualifier?: string }
  /** A column taken from a particular DataFrame. */
  | { readonly kind: 'field'; readonly field: Field }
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
