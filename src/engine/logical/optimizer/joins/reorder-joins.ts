import type { Plan } from '../../plan.ts';
import { postOrder, transformUp } from '../../walk.ts';
import type { Costing } from '../costing.ts';
import { assembleJoins } from './assemble-joins.ts';
import { joinGraphOf } from './join-graph.ts';
import type { JoinGraph } from './join-graph.ts';
import { cheapestOrder, writtenOrderMended } from './join-order.ts';
import type { JoinTree } from './join-order.ts';
import { predicatesOf } from './join-predicates.ts';
import type { JoinPredicates } from './join-predicates.ts';
import { JoinSizes } from './join-sizes.ts';

/** The graphs that have more than one order, by their topmost join. */
function joinGraphs(root: Plan, shared: ReadonlySet<Plan>): Map<Plan, JoinGraph> {
  const graphs = new Map<Plan, JoinGraph>();
  const taken = new Set<Plan>();
  for (const plan of postOrder(root).reverse()) {
    if (plan.kind !== 'join' || taken.has(plan)) continue;
    const graph = joinGraphOf(plan, (node) => shared.has(node));
    for (const node of graph.nodes) taken.add(node);
    if (graph.relations.length > 2) graphs.set(plan, graph);
  }
  return graphs;
}

/** Nothing where the written order is to stay. */
function chooseOrder(
  graph: JoinGraph,
  predicates: JoinPredicates,
  isPlaced: boolean,
  { estimates, smallRows }: Costing,
): JoinTree | undefined {
  const crossProducts = graph.nodes.filter(
    (node) => node.kind === 'join' && node.how === 'inner' && !node.condition,
  ).length;
  const ifMended = (order: JoinTree): JoinTree | undefined =>
    order.crossProducts < crossProducts ? order : undefined;
  if (isPlaced) return ifMended(writtenOrderMended(predicates));
  const relationRows = graph.relations.map(({ plan }) => estimates.rows(plan));
  const isSmall = relationRows.every((rows) => rows < smallRows);
  if (isSmall && crossProducts === 0) return undefined;
  const sizes = new JoinSizes(graph, predicates, estimates);
  const order = cheapestOrder({ predicates, relationRows, joinedRows: (set) => sizes.rows(set) });
  return isSmall ? ifMended(order) : order;
}

/**
 * Orders inner joins by their cost, and puts each left, semi, anti and mark join among them where it
 * costs least. Where the order of the rows may be seen, only a needless cross product is mended.
 */
export function reorderJoins(root: Plan, costing: Costing): Plan {
  const graphs = joinGraphs(root, costing.shared);
  const rebuilt = new Map<Plan, Plan>();

  const reorder = (join: Plan, graph: JoinGraph): Plan | undefined => {
    const predicates = predicatesOf(graph);
    const order = chooseOrder(graph, predicates, costing.placed.has(join), costing);
    if (!order) return undefined;
    const relations = graph.relations.map((relation) => ({
      ...relation,
      plan: rebuilt.get(relation.plan) as Plan,
    }));
    return assembleJoins({ ...graph, relations }, predicates, order, join.output);
  };

  return transformUp(root, (plan, original) => {
    const graph = graphs.get(original);
    const result = (graph && reorder(original, graph)) ?? plan;
    rebuilt.set(original, result);
    return result;
  });
}
