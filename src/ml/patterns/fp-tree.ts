// FP-growth (Han, Pei and Yin, 2000). An item is its rank among the frequent ones, the commonest being 0.
import { PercikError } from '../../common/errors.ts';
import type { ItemLists } from './item-lists.ts';

const MOST_ITEMSETS = 2_000_000;
const NONE = -1;

/** The members of each descend. */
export interface Itemsets extends ItemLists {
  /** How many rows hold each. */
  readonly counts: Float64Array;
}

export function checkItemsetCount(count: number): void {
  if (count <= MOST_ITEMSETS) return;
  throw new PercikError(
    'LIMIT_EXCEEDED',
    `FPGrowth found more than ${MOST_ITEMSETS} frequent itemsets, which is the most that it holds. Raise minSupport.`,
  );
}

/** Paths of ascending items. The nodes of each item are chained. It is emptied and used again. */
class FpTree {
  readonly heads: Int32Array;
  /** How many rows hold each item. */
  readonly totals: Float64Array;
  items = new Int32Array();
  parents = new Int32Array();
  counts = new Int32Array();
  nextOfItem = new Int32Array();
  #firstChildren = new Int32Array();
  #siblings = new Int32Array();
  /** Each item's node right below the root, which has too many children to search. */
  readonly #tops: Int32Array;
  #size = 0;

  constructor(itemCount: number) {
    this.heads = new Int32Array(itemCount);
    this.totals = new Float64Array(itemCount);
    this.#tops = new Int32Array(itemCount);
  }

  /** Empties it, for the items below `itemCount` and at most `room` nodes. */
  reset(itemCount: number, room: number): void {
    this.heads.fill(NONE, 0, itemCount);
    this.#tops.fill(NONE, 0, itemCount);
    this.#size = 0;
    if (room <= this.items.length) return;
    const length = Math.max(room, 2 * this.items.length);
    this.items = new Int32Array(length);
    this.parents = new Int32Array(length);
    this.counts = new Int32Array(length);
    this.nextOfItem = new Int32Array(length);
    this.#firstChildren = new Int32Array(length);
    this.#siblings = new Int32Array(length);
  }

  /** A new node, even if the parent has one for this item. */
  addNode(parent: number, item: number, count: number): number {
    const node = this.#size++;
    this.items[node] = item;
    this.parents[node] = parent;
    this.counts[node] = count;
    this.nextOfItem[node] = this.heads[item];
    this.heads[item] = node;
    return node;
  }

  /** Counts a step from a node to an item, and gives the node that it reaches. */
  step(parent: number, item: number, count: number): number {
    let node = parent === NONE ? this.#tops[item] : this.#firstChildren[parent];
    while (node !== NONE && this.items[node] !== item) node = this.#siblings[node];
    if (node !== NONE) {
      this.counts[node] += count;
      return node;
    }
    node = this.addNode(parent, item, count);
    this.#firstChildren[node] = NONE;
    if (parent === NONE) this.#tops[item] = node;
    else {
      this.#siblings[node] = this.#firstChildren[parent];
      this.#firstChildren[parent] = node;
    }
    return node;
  }
}

export class Miner {
  readonly #itemCount: number;
  readonly #least: number;
  /** At each depth, the tree of the rows that hold that many chosen items. */
  readonly #trees: FpTree[];
  readonly #path: Int32Array;
  readonly #chosen: number[] = [];
  readonly #members: number[] = [];
  readonly #offsets = [0];
  readonly #counts: number[] = [];

  /** The members of each basket ascend. An itemset is frequent if `least` baskets hold it. */
  constructor(parts: readonly ItemLists[], itemCount: number, least: number) {
    this.#itemCount = itemCount;
    this.#least = least;
    this.#path = new Int32Array(itemCount);
    // The first tree shares no paths: most baskets differ, and it is read only once.
    const tree = new FpTree(itemCount);
    tree.reset(
      itemCount,
      parts.reduce((sum, { members }) => sum + members.length, 0),
    );
    for (const { offsets, members } of parts) {
      for (let basket = 1; basket < offsets.length; basket++) {
        let node = NONE;
        for (let at = offsets[basket - 1]; at < offsets[basket]; at++) {
          node = tree.addNode(node, members[at], 1);
          tree.totals[members[at]]++;
        }
      }
    }
    this.#trees = [tree];
  }

  get found(): Itemsets {
    return {
      offsets: Int32Array.from(this.#offsets),
      members: Int32Array.from(this.#members),
      counts: Float64Array.from(this.#counts),
    };
  }

  /** Finds the frequent itemsets whose rarest member is this item. */
  mine(item: number): void {
    const chosen = this.#chosen;
    const tree = this.#trees[chosen.length];
    chosen.push(item);
    this.#offsets.push(this.#members.push(...chosen));
    checkItemsetCount(this.#counts.push(tree.totals[item]));
    const conditional = (this.#trees[chosen.length] ??= new FpTree(this.#itemCount));
    this.#project(tree, item, conditional);
    for (let other = 0; other < item; other++)
      if (conditional.totals[other] >= this.#least) this.mine(other);
    chosen.pop();
  }

  /** Fills `target` with the frequent items on the paths that lead to `item`. */
  #project(
    { heads, items, parents, counts, nextOfItem }: FpTree,
    item: number,
    target: FpTree,
  ): void {
    const { totals } = target;
    const least = this.#least;
    const path = this.#path;
    let room = 0;
    totals.fill(0, 0, item);
    for (let end = heads[item]; end !== NONE; end = nextOfItem[end]) {
      for (let node = parents[end]; node !== NONE; node = parents[node]) {
        totals[items[node]] += counts[end];
        room++;
      }
    }
    let frequent = 0;
    for (let other = 0; other < item; other++) if (totals[other] >= least) frequent++;
    // One item alone leads nowhere further, and its total is known.
    target.reset(item, frequent > 1 ? room : 0);
    if (frequent <= 1) return;
    for (let end = heads[item]; end !== NONE; end = nextOfItem[end]) {
      let length = 0;
      for (let node = parents[end]; node !== NONE; node = parents[node])
        if (totals[items[node]] >= least) path[length++] = items[node];
      let reached = NONE;
      while (length > 0) reached = target.step(reached, path[--length], counts[end]);
    }
  }
}
