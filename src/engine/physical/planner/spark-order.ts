// Spark promises no order without a sort, but on small data it always gives the same one, and students
// compare theirs with it. With the setting `ordersAsSpark`, these rules tell the planner what Spark would do.
import { ASCENDING } from '../../compute/sort-rows.ts';
import { refTo } from '../../expressions/expr.ts';
import type { AggregateExpr, Expr, Field } from '../../expressions/expr.ts';
import { SMALL_ROWS } from '../../logical/optimizer/optimize.ts';
import { idsOf, inputsOf } from '../../logical/plan.ts';
import type { Plan } from '../../logical/plan.ts';
import { postOrder } from '../../logical/walk.ts';
import { isNested } from '../../types/data-type.ts';
import type { DataType } from '../../types/data-type.ts';
import type { Operation, PhysicalPlan } from '../plan.ts';
import type { PlanningContext } from './planning.ts';

/** Aggregates whose state is one of the values. */
const KEEPING_A_VALUE = ['min', 'max', 'first', 'last', 'any_value', 'min_by', 'max_by'];
/** Aggregates whose state is an object. */
const KEEPING_AN_OBJECT = [
  'collect_list',
  'collect_set',
  'listagg',
  'median',
  'mode',
  'percentile',
  'percentile_approx',
];
/** From this many objects on, Spark sorts in place of hashing. */
const MOST_HASHED_OBJECTS = 128;
/** Adaptive execution takes a side that fills a smaller share of its shuffle's partitions for sparse. */
const LEAST_FILLED_SHARE = 0.2;

export function followsSpark(rows: number, { settings }: PlanningContext): boolean {
  return settings.ordersAsSpark && rows <= SMALL_ROWS;
}

export function sortedBy(
  input: PhysicalPlan,
  keys: readonly Expr[],
  output: readonly Field[] = input.output,
): Operation {
  const directions = keys.map(() => ASCENDING);
  const operator = { kind: 'sort', keys, directions, input: idsOf(input.output) } as const;
  return { kind: 'operation', input, operator, output, partitioning: input.partitioning };
}

/** The order in which Spark deals out a partition's rows, which decides what a later seeded split draws. */
export function inDealingOrder(input: PhysicalPlan, fields: readonly Field[]): PhysicalPlan {
  if (fields.length === 0) return input;
  const args = fields.map(refTo);
  const hash: Expr = { kind: 'call', name: 'row hash', args, type: 'integer', nullable: false };
  return sortedBy(input, [hash]);
}

/** Spark's hash table cannot hold such a value as a state, so it groups by sorting. */
export function variesInSize({ type }: { readonly type: DataType }): boolean {
  return type === 'string' || type === 'binary' || type === 'vector' || isNested(type);
}

export function groupsBySorting(aggregates: readonly AggregateExpr[], groups: number): boolean {
  if (aggregates.some(({ name }) => KEEPING_AN_OBJECT.includes(name)))
    return groups > MOST_HASHED_OBJECTS;
  return aggregates.some((call) => KEEPING_A_VALUE.includes(call.name) && variesInSize(call));
}

/** Whether so many different keys are likely to fill enough partitions. */
export function fillsShuffle(keys: number, { settings }: PlanningContext): boolean {
  const emptyShare = (1 - 1 / settings.initialPartitions) ** keys;
  return 1 - emptyShare >= LEAST_FILLED_SHARE;
}

/** In proportion to the bytes that Spark expects, or Infinity. It takes no filter or grouping to drop rows. */
export function sizeForSpark(root: Plan, { estimates }: PlanningContext): number {
  const rows = new Map<Plan, number>();
  const rowsOf = (plan: Plan): number => {
    if (plan.kind === 'rdd' || (plan.kind === 'values' && plan.isParallelized)) return Infinity;
    if (plan.kind === 'aggregate' && plan.keys.length === 0) return 1;
    if (plan.kind === 'limit' && plan.count < Infinity) return plan.count;
    const below = inputsOf(plan).flatMap((input) => rows.get(input) ?? []);
    if (below.length === 0) return estimates.rows(plan);
    return below.reduce((all, each) => (plan.kind === 'join' ? all * (each || 1) : all + each));
  };
  for (const plan of postOrder(root)) rows.set(plan, rowsOf(plan));
  const width = root.output.reduce((sum, field) => sum + (variesInSize(field) ? 20 : 6), 8);
  return (rows.get(root) ?? 0) * width;
}
