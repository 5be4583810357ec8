import { isAttached, lastOf, linkBetween, mayJoin } from './join-predicates.ts';
import type { JoinPredicates, RelationSet } from './join-predicates.ts';

/** Up to this many relations, every order is weighed. */
const MOST_FOR_EVERY_ORDER = 10;
/** A row costs this many times more to put into a hash table than to look up. */
const BUILD_COST = 4;

/** A relation, or the join of two trees. */
export interface JoinTree {
  readonly relations: RelationSet;
  readonly inputs: readonly JoinTree[];
  readonly crossProducts: number;
}

interface CostedTree extends JoinTree {
  readonly rows: number;
  readonly cost: number;
}

export interface CostModel {
  readonly predicates: JoinPredicates;
  /** The rows of each relation on its own. */
  readonly relationRows: readonly number[];
  joinedRows(set: RelationSet): number;
}

function leaf(index: number): JoinTree {
  return { relations: 1 << index, inputs: [], crossProducts: 0 };
}

function joinTrees(predicates: JoinPredicates, left: JoinTree, right: JoinTree): JoinTree {
  const isCross =
    !isAttached(predicates, right.relations) &&
    linkBetween(predicates, left.relations, right.relations) === 'cross';
  return {
    relations: left.relations | right.relations,
    inputs: [left, right],
    crossProducts: left.crossProducts + right.crossProducts + Number(isCross),
  };
}

/** Joins two trees whichever way round is allowed, and otherwise with the larger on the left. */
function costedJoin(model: CostModel, a: CostedTree, b: CostedTree): CostedTree | undefined {
  const { predicates } = model;
  const isSwapped =
    isAttached(predicates, a.relations) ||
    (b.rows > a.rows && !isAttached(predicates, b.relations));
  const left = isSwapped ? b : a;
  const right = isSwapped ? a : b;
  if (!mayJoin(predicates, left.relations, right.relations)) return undefined;
  const link = isAttached(predicates, right.relations)
    ? 'keys'
    : linkBetween(predicates, left.relations, right.relations);
  const relations = left.relations | right.relations;
  const rows = model.joinedRows(relations);
  const work =
    link === 'keys'
      ? BUILD_COST * Math.min(a.rows, b.rows) + Math.max(a.rows, b.rows)
      : a.rows * b.rows;
  return {
    relations,
    inputs: [left, right],
    crossProducts: a.crossProducts + b.crossProducts + Number(link === 'cross'),
    rows,
    cost: a.cost + b.cost + work + rows,
  };
}

/** No estimate is trusted so far as to choose a cross product that could be avoided. */
function isBetter(tree: CostedTree, other: CostedTree | undefined): boolean {
  return !other || (tree.crossProducts - other.crossProducts || tree.cost - other.cost) < 0;
}

/** Dynamic programming: the best tree for a set joins the best trees for two parts of it. */
function bestOfAll(model: CostModel, leaves: readonly CostedTree[]): CostedTree {
  const all = 2 ** leaves.length - 1;
  const best = new Array<CostedTree | undefined>(all + 1);
  for (const tree of leaves) best[tree.relations] = tree;
  for (let set = 3; set <= all; set++) {
    // Each way to part the set comes once, as the part that lacks its last relation.
    const rest = set ^ (1 << lastOf(set));
    for (let part = rest; part > 0; part = (part - 1) & rest) {
      const first = best[part];
      const second = best[set ^ part];
      const tree = first && second && costedJoin(model, first, second);
      if (tree && isBetter(tree, best[set])) best[set] = tree;
    }
  }
  return best[all] as CostedTree;
}

/** The join of two of the trees that gives the fewest rows. */
function smallestJoin(model: CostModel, trees: readonly CostedTree[]): CostedTree {
  const joins = trees.flatMap((first, i) =>
    trees.slice(i + 1).flatMap((second) => costedJoin(model, first, second) ?? []),
  );
  const linked = joins.filter(
    ({ crossProducts, inputs }) =>
      crossProducts === inputs[0].crossProducts + inputs[1].crossProducts,
  );
  return (linked.length > 0 ? linked : joins).reduce((best, join) =>
    (join.rows - best.rows || join.cost - best.cost) < 0 ? join : best,
  );
}

function greedily(model: CostModel, leaves: readonly CostedTree[]): CostedTree {
  let trees = leaves;
  while (trees.length > 1) {
    const join = smallestJoin(model, trees);
    trees = [join, ...trees.filter((tree) => !join.inputs.includes(tree))];
  }
  return trees[0];
}

export function cheapestOrder(model: CostModel): JoinTree {
  const leaves = model.relationRows.map((rows, index) => ({ ...leaf(index), rows, cost: 0 }));
  return leaves.length <= MOST_FOR_EVERY_ORDER ? bestOfAll(model, leaves) : greedily(model, leaves);
}

/** As in Spark: from the first relation on, each time the first that a condition links to those so far. */
export function writtenOrderMended(predicates: JoinPredicates): JoinTree {
  let [tree, ...waiting] = predicates.needs.map((_, index) => leaf(index));
  while (waiting.length > 0) {
    const joins = waiting
      .filter(({ relations }) => mayJoin(predicates, tree.relations, relations))
      .map((next) => joinTrees(predicates, tree, next));
    tree = joins.find(({ crossProducts }) => crossProducts === tree.crossProducts) ?? joins[0];
    waiting = waiting.filter((next) => next !== tree.inputs[1]);
  }
  return tree;
}
