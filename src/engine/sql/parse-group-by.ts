import type { Syntax } from '../expressions/syntax.ts';
import { checkSetCount, cubeOf, rollupOf } from '../logical/verbs/grouping-sets.ts';
import type { GroupBy } from './ast.ts';
import { takeExpression } from './parse-expression.ts';
import type { Tokens } from './tokens.ts';

type KeySet = readonly Syntax[];

/** `a`, `(a, b)` or `()`. */
function takeSet(tokens: Tokens): KeySet {
  if (tokens.accept('(', ')')) return [];
  const isBracketed = tokens.sees('(');
  const key = takeExpression(tokens);
  return isBracketed && key.kind === 'call' && key.name === 'struct' ? key.args : [key];
}

function acceptSets(tokens: Tokens): KeySet[] | undefined {
  const listOf = <T>(take: () => T): T[] => tokens.bracketed(() => tokens.list(take));
  if (tokens.accept('GROUPING', 'SETS'))
    return listOf(() => tokens.nested(() => acceptSets(tokens) ?? [takeSet(tokens)])).flat();
  const word = tokens.peek(1).key === '(' ? tokens.acceptAny('ROLLUP', 'CUBE') : undefined;
  if (!word) return undefined;
  const parts = listOf(() => takeSet(tokens));
  return (word === 'ROLLUP' ? rollupOf(parts) : cubeOf(parts)).map((set) => set.flat());
}

/** Each set of the one joined with each set of the other. */
function product(left: readonly KeySet[], right: readonly KeySet[]): KeySet[] {
  checkSetCount(left.length * right.length);
  return left.flatMap((own) => right.map((other) => [...own, ...other]));
}

/** What follows GROUP BY. */
export function takeGroupBy(tokens: Tokens): GroupBy {
  let hasSets = false;
  const parts = tokens.list((): readonly KeySet[] => {
    const sets = acceptSets(tokens);
    hasSets ||= sets !== undefined;
    return sets ?? [[takeExpression(tokens)]];
  });
  const keys = [...new Set(parts.flat(2))];
  if (hasSets) return { keys, sets: parts.reduce(product) };
  if (tokens.accept('WITH', 'ROLLUP')) return { keys, sets: rollupOf(keys) };
  if (tokens.accept('WITH', 'CUBE')) return { keys, sets: cubeOf(keys) };
  return { keys, sets: tokens.sees('GROUPING', 'SETS') ? acceptSets(tokens) : undefined };
}
