import { fieldIds, sameExpr } from '../../../expressions/expr.ts';
import type { Expr } from '../../../expressions/expr.ts';
import { gives } from '../../fields.ts';
import type { JoinGraph } from './join-graph.ts';

/** Bit `i` stands for relation `i` of a graph. */
export type RelationSet = number;

export function contains(set: RelationSet, subset: RelationSet): boolean {
  return (set & subset) === subset;
}

export function isSingle(set: RelationSet): boolean {
  return set !== 0 && (set & (set - 1)) === 0;
}

/** The index of a set's last relation. */
export function lastOf(set: RelationSet): number {
  return 31 - Math.clz32(set);
}

/** An expression over one relation. */
export interface Key {
  readonly expr: Expr;
  readonly relation: number;
}

/** Keys that are all equal: `a = b` and `b = c` let `a` be joined to `c` as well. */
export interface KeyClass {
  readonly keys: readonly Key[];
  readonly relations: RelationSet;
}

/** A condition that is in no class. */
export interface Predicate {
  readonly condition: Expr;
  readonly reads: RelationSet;
  /** For an equality, what each side reads. */
  readonly sides?: readonly RelationSet[];
}

export interface JoinPredicates {
  readonly classes: readonly KeyClass[];
  readonly others: readonly Predicate[];
  /** By relation: for an attached one, the others that must be joined before it. */
  readonly needs: readonly (RelationSet | undefined)[];
}

function relationsRead({ relations }: JoinGraph, exprs: readonly Expr[]): RelationSet {
  let set = 0;
  for (const id of fieldIds(exprs)) {
    const index = relations.findIndex(
      ({ plan, attachment }) => gives(plan, id) || attachment?.mark?.id === id,
    );
    set |= 1 << index;
  }
  return set;
}

function withEquality(classes: readonly KeyClass[], equated: readonly Key[]): KeyClass[] {
  const has = (keys: readonly Key[], { expr }: Key): boolean =>
    keys.some((key) => sameExpr(key.expr, expr));
  const joined = classes.filter(({ keys }) => equated.some((key) => has(keys, key)));
  const known = joined.flatMap(({ keys }) => keys);
  const keys = [...known, ...equated.filter((key) => !has(known, key))];
  const relations = keys.reduce((set, { relation }) => set | (1 << relation), 0);
  return [...classes.filter((each) => !joined.includes(each)), { keys, relations }];
}

/** Sorts a graph's conditions by the relations that they read. */
export function predicatesOf(graph: JoinGraph): JoinPredicates {
  const needs = graph.relations.map(
    ({ attachment }, i) => attachment && relationsRead(graph, attachment.conditions) & ~(1 << i),
  );
  const isOneTable = (set: RelationSet): boolean =>
    isSingle(set) && needs[lastOf(set)] === undefined;
  let classes: KeyClass[] = [];
  const others: Predicate[] = [];
  for (const condition of graph.conditions) {
    const reads = relationsRead(graph, [condition]);
    if (condition.kind !== 'call' || !['=', '<=>'].includes(condition.name)) {
      others.push({ condition, reads });
      continue;
    }
    const sides = condition.args.map((arg) => relationsRead(graph, [arg]));
    if (condition.name === '=' && sides.every(isOneTable) && sides[0] !== sides[1]) {
      const keys = condition.args.map((expr, i) => ({ expr, relation: lastOf(sides[i]) }));
      classes = withEquality(classes, keys);
    } else {
      others.push({ condition, reads, sides: sides.includes(0) ? undefined : sides });
    }
  }
  return { classes, others, needs };
}

/** How two sets of relations can be joined: by a hash of keys, by testing every pair, or by nothing. */
export type Link = 'keys' | 'condition' | 'cross';

export function linkBetween(
  { classes, others }: JoinPredicates,
  left: RelationSet,
  right: RelationSet,
): Link {
  for (const { relations } of classes) if (relations & left && relations & right) return 'keys';
  let link: Link = 'cross';
  for (const { reads, sides } of others) {
    if (!(reads & left && reads & right && contains(left | right, reads))) continue;
    if (sides?.every((side) => contains(left, side) || contains(right, side))) return 'keys';
    link = 'condition';
  }
  return link;
}

/** An attached relation comes in on the right, on its own, once all that it needs is on the left. */
export function mayJoin({ needs }: JoinPredicates, left: RelationSet, right: RelationSet): boolean {
  if (isSingle(left) && needs[lastOf(left)] !== undefined) return false;
  return !isSingle(right) || contains(left, needs[lastOf(right)] ?? 0);
}

export function isAttached({ needs }: JoinPredicates, set: RelationSet): boolean {
  return isSingle(set) && needs[lastOf(set)] !== undefined;
}
