import { checkWhole, invalidArgument } from '../../../common/arguments.ts';
import { PercikError } from '../../../common/errors.ts';
import { castTo } from '../../expressions/coerce.ts';
import { checkOrdered } from '../../expressions/coerce.ts';
import { refTo } from '../../expressions/expr.ts';
import type { Expr, Field } from '../../expressions/expr.ts';
import { printSyntax } from '../../expressions/print.ts';
import { explained, resolve } from '../../expressions/resolve.ts';
import { splitOrder } from '../../expressions/syntax.ts';
import type { Syntax } from '../../expressions/syntax.ts';
import { ASCENDING } from '../../compute/sort-rows.ts';
import type { Plan, Repartition, Sample } from '../plan.ts';
import { withComputedAggregates } from './computed-aggregates.ts';
import { withGroupingOf } from './grouping-sets.ts';
import { checkRowWise } from './project.ts';
import { reachingBack } from './reach-back.ts';

const MOST_PARTITIONS = 2000;
const MOST_COPIES = 100;

export function resolveCondition(syntax: Syntax, fields: readonly Field[]): Expr {
  const condition = resolve(syntax, fields);
  if (condition.type === 'boolean' || condition.type === 'void')
    return castTo(condition, 'boolean');
  throw new PercikError(
    'TYPE_MISMATCH',
    `A condition must be true or false, but ${printSyntax(syntax)} is ${condition.type}. ` +
      `Compare it with something, as in F.col("age").gt(17).`,
  );
}

export function filter(plan: Plan, syntax: Syntax): Plan {
  return reachingBack(plan, (input) => {
    const grouped = withComputedAggregates(input, syntax);
    const written = withGroupingOf(input, resolveCondition(grouped, input.output));
    const condition = checkRowWise(written, 'a filter');
    return { kind: 'filter', input, condition, output: plan.output };
  });
}

export function sort(plan: Plan, items: readonly Syntax[], global: boolean): Plan {
  if (items.length === 0) throw invalidArgument('A sort needs at least one column. Name one.');
  const orders = items.map(splitOrder);
  return reachingBack(plan, (input) => ({
    kind: 'sort',
    input,
    keys: orders
      .map((order) => resolve(withComputedAggregates(input, order.input), input.output))
      .map((key) => withGroupingOf(input, key))
      .map((key) => explained('the sort', () => checkOrdered(checkRowWise(key, 'a sort')))),
    directions: orders.map(({ direction }) => direction),
    global,
    output: plan.output,
  }));
}

export function distinct(input: Plan, keys: readonly Field[] = input.output): Plan {
  explained('the distinct rows', () => keys.forEach(checkOrdered));
  return { kind: 'distinct', input, keys: keys.map(refTo), output: input.output };
}

export function limit(input: Plan, offset: number, count: number): Plan {
  return { kind: 'limit', input, offset, count, output: input.output };
}

export function repartition(
  input: Plan,
  count: number | undefined,
  items: readonly Syntax[],
  shuffles: boolean,
): Repartition {
  if (count !== undefined || items.length === 0)
    checkWhole('The number of partitions', count, 1, MOST_PARTITIONS);
  const keys = items.map((item) => checkRowWise(resolve(item, input.output), 'repartition'));
  return { kind: 'repartition', input, keys, count, shuffles, output: input.output };
}

export function repartitionByRange(
  input: Plan,
  count: number | undefined,
  items: readonly Syntax[],
): Plan {
  if (items.length === 0) throw invalidArgument('repartitionByRange needs a column. Name one.');
  const orders = items.map(splitOrder);
  const keys = orders.map((order) => order.input);
  const directions = orders.map(({ direction }) => direction);
  return { ...repartition(input, count, keys, true), directions };
}

export function checkFraction(fraction: number, withReplacement: boolean): void {
  const most = withReplacement ? MOST_COPIES : 1 + 1e-9;
  if (typeof fraction === 'number' && fraction >= 0 && fraction <= most) return;
  throw invalidArgument(
    `sample's fraction cannot be ${String(fraction)}. Give a number from 0 to 1, or with replacement to ${MOST_COPIES}.`,
  );
}

export function sample(
  input: Plan,
  low: number,
  high: number,
  seed: bigint,
  withReplacement = false,
): Sample {
  checkFraction(high, withReplacement);
  return { kind: 'sample', input, low, high, seed, withReplacement, output: input.output };
}

/** Part `i` of a split takes the draws from edge `i` up to edge `i + 1`. */
export function splitEdges(weights: readonly number[]): number[] {
  const valid =
    Array.isArray(weights) && weights.every((weight) => Number.isFinite(weight) && weight >= 0);
  const total = valid ? weights.reduce((sum, weight) => sum + weight, 0) : 0;
  if (total === 0) {
    throw invalidArgument(
      `randomSplit cannot use the weights ${String(weights)}. ` +
        `Give numbers that are not negative and not all zero, such as [0.8, 0.2].`,
    );
  }
  let edge = 0;
  return [0, ...weights.map((weight) => (edge += weight / total))];
}

/** Every part replays the same draws, over rows first sorted by all columns, as Spark does. */
export function randomSplit(input: Plan, weights: readonly number[], seed: bigint): Plan[] {
  const edges = splitEdges(weights);
  const { output } = input;
  const [keys, directions] = [output.map(refTo), output.map(() => ASCENDING)];
  const sorted: Plan = { kind: 'sort', input, keys, directions, global: false, output };
  return weights.map((_, index) => ({
    ...sample(sorted, edges[index], edges[index + 1], seed),
    split: { weights: [...weights], index },
  }));
}
