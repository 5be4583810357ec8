import { pairsPerMatch } from '../../statistics/column-estimate.ts';
import type { ColumnEstimate, KeyPair } from '../../statistics/column-estimate.ts';
import type { Estimates } from '../../statistics/estimates.ts';
import type { JoinGraph } from './join-graph.ts';
import { contains } from './join-predicates.ts';
import type { JoinPredicates, RelationSet } from './join-predicates.ts';

/** The keys that two relations share. */
interface Edge {
  readonly left: number;
  readonly right: number;
  readonly keys: readonly (KeyPair & { readonly keyClass: number })[];
  readonly pairsPerMatch: number;
}

/** What the number of rows is multiplied by, once these relations are all joined. */
interface Factor {
  readonly relations: RelationSet;
  readonly factor: number;
}

/** Compound keys come first, since they are not the product of their parts. */
function edgesOf(graph: JoinGraph, { classes }: JoinPredicates, estimates: Estimates): Edge[] {
  const columns = classes.map(({ keys }) => {
    const byRelation = new Map<number, ColumnEstimate>();
    for (const { relation, expr } of keys)
      byRelation.set(relation, estimates.column(graph.relations[relation].plan, expr));
    return byRelation;
  });
  const edges: Edge[] = [];
  for (let right = 1; right < graph.relations.length; right++) {
    for (let left = 0; left < right; left++) {
      const keys = columns.flatMap((byRelation, keyClass) => {
        const leftKey = byRelation.get(left);
        const rightKey = byRelation.get(right);
        return leftKey && rightKey ? { left: leftKey, right: rightKey, keyClass } : [];
      });
      if (keys.length > 0) edges.push({ left, right, keys, pairsPerMatch: pairsPerMatch(keys) });
    }
  }
  return edges.sort((a, b) => b.keys.length - a.keys.length || a.pairsPerMatch - b.pairsPerMatch);
}

function factorsOf(graph: JoinGraph, { others }: JoinPredicates, estimates: Estimates): Factor[] {
  const tables = graph.relations.map(({ plan }) => plan);
  const ofRelations = graph.relations.map(({ plan, attachment }, i) => {
    const factor = attachment
      ? estimates.rows(attachment.written) / estimates.rows(attachment.written.inputs[0])
      : estimates.rows(plan);
    return { relations: 1 << i, factor };
  });
  const ofPredicates = others.map(({ condition, reads }) => ({
    relations: reads,
    factor: estimates.shareOfPairs(tables, condition),
  }));
  return [...ofRelations, ...ofPredicates];
}

/** Estimates the rows of any set of a graph's relations, joined. The order of the joins has no say. */
export class JoinSizes {
  readonly #edges: readonly Edge[];
  readonly #factors: readonly Factor[];
  readonly #known = new Map<RelationSet, number>();

  constructor(graph: JoinGraph, predicates: JoinPredicates, estimates: Estimates) {
    this.#edges = edgesOf(graph, predicates, estimates);
    this.#factors = factorsOf(graph, predicates, estimates);
  }

  rows(set: RelationSet): number {
    const rows = this.#known.get(set) ?? Math.max(1, this.#count(set));
    this.#known.set(set, rows);
    return rows;
  }

  #count(set: RelationSet): number {
    let rows = 1;
    for (const { relations, factor } of this.#factors) if (contains(set, relations)) rows *= factor;
    // By class, the sets of relations whose keys are equal already. An equality within one drops no row.
    const equated: RelationSet[][] = [];
    for (const edge of this.#edges) {
      const ends = (1 << edge.left) | (1 << edge.right);
      if (!contains(set, ends)) continue;
      const fresh = edge.keys.filter(
        ({ keyClass }) => !equated[keyClass]?.some((group) => contains(group, ends)),
      );
      if (fresh.length === 0) continue;
      rows /= fresh.length === edge.keys.length ? edge.pairsPerMatch : pairsPerMatch(fresh);
      for (const { keyClass } of fresh) equated[keyClass] = merged(equated[keyClass] ?? [], ends);
    }
    return rows;
  }
}

function merged(groups: readonly RelationSet[], ends: RelationSet): RelationSet[] {
  const joined = groups.reduce((all, group) => (group & ends ? all | group : all), ends);
  return [joined, ...groups.filter((group) => !(group & ends))];
}
