// Makers of physical nodes, which work out how each one's rows are partitioned.
import { newField, refTo } from '../../expressions/expr.ts';
import type { Expr, Field } from '../../expressions/expr.ts';
import { printExpr } from '../../expressions/print.ts';
import { idsOf } from '../../logical/plan.ts';
import type { Plan } from '../../logical/plan.ts';
import type { RowOperator } from '../operators/operator.ts';
import type { Distribution, Exchange, HashPartitioning, Operation, PhysicalPlan } from '../plan.ts';
import { measured } from './planning.ts';
import type { Planning, PlanningContext } from './planning.ts';
import { followsSpark } from './spark-order.ts';

/** A few groups can have large states, such as all their different values. */
const STATE_BYTES_PER_PARTITION = 8 * 2 ** 20;

/** An operation that leaves each row in its partition, with its fields' values. */
export function operation(
  input: PhysicalPlan,
  operator: RowOperator,
  output: readonly Field[] = input.output,
): Operation {
  return { kind: 'operation', input, operator, output, partitioning: input.partitioning };
}

/** The partitioning as it reads after `exprs` have made the first fields of `output`. */
export function carried(
  partitioning: HashPartitioning | undefined,
  exprs: readonly Expr[],
  output: readonly Field[],
): HashPartitioning | undefined {
  const keys = partitioning?.keys.map((holders) =>
    exprs.flatMap((expr, i) =>
      expr.kind === 'field' && holders.includes(expr.id) ? output[i].id : [],
    ),
  );
  return partitioning && keys?.every(({ length }) => length > 0)
    ? { keys, count: partitioning.count }
    : undefined;
}

export function projection(
  input: PhysicalPlan,
  exprs: readonly Expr[],
  output: readonly Field[],
): Operation {
  return {
    ...operation(
      input,
      { kind: 'project', exprs, input: idsOf(input.output), output: idsOf(output) },
      output,
    ),
    partitioning: carried(input.partitioning, exprs, output),
  };
}

export interface Keyed {
  readonly plan: PhysicalPlan;
  /** The ids of the fields that hold the keys. */
  readonly keys: readonly number[];
  readonly refs: readonly Expr[];
}

/** Gives each computed key a field of its own, so that it is computed once and can be shuffled. */
export function withKeyFields(input: PhysicalPlan, keys: readonly Expr[]): Keyed {
  const computed = keys.filter(({ kind }) => kind !== 'field');
  const added = computed.map((key) => newField(printExpr(key, input.output), key));
  const refs = keys.map((key) =>
    key.kind === 'field' ? key : refTo(added[computed.indexOf(key)]),
  );
  const plan =
    computed.length === 0
      ? input
      : projection(input, [...input.output.map(refTo), ...computed], [...input.output, ...added]);
  return { plan, keys: refs.map(({ id }) => id), refs };
}

export function exchange(input: PhysicalPlan, distribution: Distribution): Exchange {
  const partitioning =
    distribution.kind === 'hash'
      ? { keys: distribution.keys.map((id) => [id]), count: distribution.count }
      : undefined;
  return { kind: 'exchange', input, distribution, output: input.output, partitioning };
}

export function partitionsFor(rows: number, { settings }: PlanningContext): number {
  return settings.shufflePartitions ?? Math.max(1, Math.ceil(rows / settings.shuffleRows));
}

/** Brings a few rows together by their keys, in the order in which Spark's shuffle delivers them. */
export function exchangeAsSpark(
  input: PhysicalPlan,
  keys: readonly number[],
  count: number,
  { settings }: PlanningContext,
): Exchange {
  const merges = count === 1 ? settings.initialPartitions : undefined;
  return { ...exchange(input, { kind: 'hash', keys, count }), merges };
}

/** Brings rows with equal keys together, in as many partitions as their size calls for. `reader` needs them so. */
export function* exchangeByKeys(
  input: PhysicalPlan,
  keys: readonly number[],
  reader: Plan,
  context: PlanningContext,
): Planning<Exchange> {
  if (keys.length === 0) return exchange(input, { kind: 'single' });
  const { plan, rows, bytes } = yield* measured(input, context.estimates.rows(reader));
  const mayGoByBytes = reader.kind === 'aggregate' && context.isFree(reader);
  const byBytes = mayGoByBytes ? Math.min(rows, Math.ceil(bytes / STATE_BYTES_PER_PARTITION)) : 1;
  const count = Math.max(partitionsFor(rows, context), byBytes);
  return followsSpark(rows, context)
    ? exchangeAsSpark(plan, keys, count, context)
    : exchange(plan, { kind: 'hash', keys, count });
}

/** Whether rows that agree in `keys` share a partition already. */
export function isClusteredBy({ partitioning }: PhysicalPlan, keys: readonly Expr[]): boolean {
  const holdsOne = (holders: readonly number[]): boolean =>
    keys.some((key) => key.kind === 'field' && holders.includes(key.id));
  return partitioning?.keys.every(holdsOne) ?? false;
}
