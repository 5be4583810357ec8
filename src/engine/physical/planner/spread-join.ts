// A small table can make a large join, as when it is joined with itself. Left as it lies, it would keep
// one executor busy. Shuffled by a key of the aggregate above, it keeps all busy, and the many joined
// rows need no shuffle of their own.
import { refTo, substitute } from '../../expressions/expr.ts';
import type { Expr } from '../../expressions/expr.ts';
import type { Aggregate, Join, Plan } from '../../logical/plan.ts';
import { postOrder } from '../../logical/walk.ts';
import type { PhysicalPlan, Side } from '../plan.ts';
import { exchange, partitionsFor } from './nodes.ts';
import type { PlanningContext } from './planning.ts';

const LEAST_MATCHES_PER_ROW = 2.5;
const LEAST_PARTITIONS = 4;
const MOST_PARTITIONS = 16;
/** With fewer different keys, the partitions would differ too much in size. */
const KEYS_PER_PARTITION = 8;

function joinBelow({ input, keys }: Aggregate): [Join, readonly Expr[]] | undefined {
  let plan = input;
  let fields = keys.filter(({ kind }) => kind === 'field');
  for (; plan.kind === 'project' || plan.kind === 'filter'; plan = plan.input) {
    if (plan.kind === 'filter') continue;
    const { output, exprs } = plan;
    fields = fields
      .map((field) => substitute(field, output, exprs))
      .filter(({ kind }) => kind === 'field');
  }
  return plan.kind === 'join' ? [plan, fields] : undefined;
}

/** For each join that is grouped straight away, those of its fields that are keys of the groups. */
export function groupKeysByJoin(root: Plan): Map<Join, readonly Expr[]> {
  const aggregates = postOrder(root).filter((plan) => plan.kind === 'aggregate');
  return new Map(aggregates.map(joinBelow).filter((found) => found !== undefined));
}

/** The side that probes a broadcast table, shuffled if that pays. */
export function spreadProbeSide(
  probe: PhysicalPlan,
  join: Join,
  side: Side,
  matchesPerRow: number,
  context: PlanningContext,
): PhysicalPlan {
  const { estimates } = context;
  const input = join.inputs[side];
  const joinedRows = estimates.rows(input) * matchesPerRow;
  const needed = partitionsFor(joinedRows, context);
  const isSmall = partitionsFor(estimates.rows(input), context) < LEAST_PARTITIONS;
  if (!isSmall || needed === 1 || matchesPerRow < LEAST_MATCHES_PER_ROW) return probe;
  const groupKeys = context.groupKeysOf(join);
  const keys = input.output.filter(({ id }) =>
    groupKeys.some((key) => key.kind === 'field' && key.id === id),
  );
  const count = Math.min(Math.max(needed, LEAST_PARTITIONS), MOST_PARTITIONS);
  if (keys.length === 0 || estimates.distinct(input, keys.map(refTo)) < KEYS_PER_PARTITION * count)
    return probe;
  return exchange(probe, { kind: 'hash', keys: keys.map(({ id }) => id), count });
}
