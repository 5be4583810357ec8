import type { CharSet } from './char-set.ts';
import type { Folding } from './letter-case.ts';

export interface Anchor {
  readonly kind: 'anchor';
  readonly source: string;
  /** A faster source, which means the same in ASCII text. */
  readonly inAscii?: string;
}

export interface Repeat {
  readonly kind: 'repeat';
  readonly body: Node;
  readonly min: number;
  readonly max: number;
  readonly isLazy: boolean;
}

export interface Look {
  readonly kind: 'look';
  readonly body: Node;
  readonly isBehind: boolean;
  readonly isNegated: boolean;
}

/** A part of a pattern, with the flags in force at its place already applied. */
export type Node =
  | Anchor
  | Repeat
  | Look
  | { readonly kind: 'char'; readonly set: CharSet }
  | { readonly kind: 'sequence' | 'choice'; readonly parts: readonly Node[] }
  | { readonly kind: 'group'; readonly body: Node; readonly index: number }
  | { readonly kind: 'atomic'; readonly body: Node }
  | { readonly kind: 'reference'; readonly index: number; readonly folding: Folding }
  | { readonly kind: 'last match' };

export interface Pattern {
  readonly root: Node;
  readonly groupCount: number;
  readonly groupNames: ReadonlyMap<string, number>;
  /** Whether a search steps over a surrogate pair whole. Java's does only for some patterns. */
  readonly stepsByCodePoint: boolean;
  /** Whether a look behind does. */
  readonly looksByCodePoint: boolean;
}

/** The whole match, and then each group. */
export type Match = readonly (string | undefined)[] & { readonly index: number };

/** A node and all that is within it. */
export function nodesOf(node: Node): Node[] {
  if ('parts' in node) return [node, ...node.parts.flatMap(nodesOf)];
  return 'body' in node ? [node, ...nodesOf(node.body)] : [node];
}

/** The fewest and the most characters that a node can match. */
export function lengthOf(node: Node): { min: number; max: number } {
  switch (node.kind) {
    case 'char':
      return { min: 1, max: 1 };
    case 'sequence':
      return node.parts
        .map(lengthOf)
        .reduce((a, b) => ({ min: a.min + b.min, max: a.max + b.max }), { min: 0, max: 0 });
    case 'choice':
      return node.parts
        .map(lengthOf)
        .reduce((a, b) => ({ min: Math.min(a.min, b.min), max: Math.max(a.max, b.max) }));
    case 'repeat': {
      const { min, max } = lengthOf(node.body);
      return { min: min * node.min, max: max === 0 || node.max === 0 ? 0 : max * node.max };
    }
    case 'group':
    case 'atomic':
      return lengthOf(node.body);
    case 'reference':
      return { min: 0, max: Infinity };
    default:
      return { min: 0, max: 0 };
  }
}
