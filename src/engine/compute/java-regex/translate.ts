import { internalError } from '../../../common/errors.ts';
import { sourceOf } from './char-set.ts';
import { lengthOf, nodesOf } from './tree.ts';
import type { Node } from './tree.ts';

const groupsIn = (node: Node): Node[] => nodesOf(node).filter(({ kind }) => kind === 'group');

/** The groups that every match of a node sets. */
function sureGroups(node: Node): number[] {
  if (node.kind === 'group') return [node.index, ...sureGroups(node.body)];
  if (node.kind === 'sequence') return node.parts.flatMap(sureGroups);
  return node.kind === 'repeat' && node.min > 0 ? sureGroups(node.body) : [];
}

/** Whether a RegExp can match as Java does. `set` has the groups that are surely set by then. */
export function isTranslatable(node: Node, set: readonly number[] = []): boolean {
  switch (node.kind) {
    case 'char':
    case 'anchor':
      return true;
    case 'atomic':
    case 'last match':
      return false;
    case 'reference':
      // A group that is not set matches nothing in Java, but the empty text in JavaScript.
      return node.folding === 'none' && set.includes(node.index);
    case 'group':
      return isTranslatable(node.body, set);
    case 'choice':
      return node.parts.every((part) => isTranslatable(part, set));
    case 'sequence': {
      const known = [...set];
      for (const part of node.parts) {
        if (!isTranslatable(part, known)) return false;
        known.push(...sureGroups(part));
      }
      return true;
    }
    case 'look':
      // JavaScript looks behind from right to left, and forgets the groups of a failed try.
      return groupsIn(node.body).length === 0 && isTranslatable(node.body, set);
    case 'repeat': {
      // JavaScript refuses an empty turn, and clears the groups at each turn.
      const { body, max } = node;
      const keepsGroups = max <= 1 || sureGroups(body).length === groupsIn(body).length;
      return lengthOf(body).min > 0 && keepsGroups && isTranslatable(body, set);
    }
  }
}

/** The source of a RegExp with the `u` flag, for a translatable node. */
export function translate(node: Node, isForAscii: boolean): string {
  const within = (part: Node): string => translate(part, isForAscii);
  switch (node.kind) {
    case 'char':
      return sourceOf(node.set);
    case 'anchor':
      return (isForAscii && node.inAscii) || node.source;
    case 'sequence':
      return node.parts.map(within).join('');
    case 'choice':
      return `(?:${node.parts.map(within).join('|')})`;
    case 'group':
      return `(${within(node.body)})`;
    case 'look':
      return `(?${node.isBehind ? '<' : ''}${node.isNegated ? '!' : '='}${within(node.body)})`;
    case 'reference':
      return `\\${node.index}`;
    case 'repeat': {
      const body = node.body.kind === 'char' ? within(node.body) : `(?:${within(node.body)})`;
      return `${body}{${node.min},${node.max === Infinity ? '' : node.max}}${node.isLazy ? '?' : ''}`;
    }
    default:
      throw internalError(`A RegExp has no ${node.kind} part`);
  }
}
