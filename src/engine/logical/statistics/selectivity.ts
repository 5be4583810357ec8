import { conjuncts } from '../../expressions/conjuncts.ts';
import { selectRows } from '../../expressions/select-rows.ts';
import type { Call, Expr } from '../../expressions/expr.ts';
import { Frame } from '../../expressions/frame.ts';
import { cannotFail, refsOf } from '../expr-traits.ts';
import type { ColumnEstimate, ColumnEstimator } from './column-estimate.ts';
import { magnitudeOf } from './statistics.ts';

// The shares of rows that conditions are taken to keep, where nothing better is known.
const EQUAL_SHARE = 0.05;
const RANGE_SHARE = 1 / 3;
const OTHER_SHARE = 0.25;

function product(shares: readonly number[]): number {
  return shares.reduce((all, share) => all * share, 1);
}

function shareOfOneValue({ isMeasured, distinct, domain, tableRows }: ColumnEstimate): number {
  return isMeasured || domain < tableRows ? 1 / distinct : Math.max(EQUAL_SHARE, 1 / distinct);
}

function rangeShare({ name, args: [left, right] }: Call, estimate: ColumnEstimator): number {
  const isMirrored = left.kind === 'literal';
  const constant = isMirrored ? left : right;
  if (constant.kind !== 'literal') return RANGE_SHARE;
  const { least, most } = estimate(isMirrored ? right : left);
  const bound = magnitudeOf(constant.value, constant.type);
  if (least === undefined || most === undefined || bound === undefined || least === most)
    return RANGE_SHARE;
  const below = Math.min(1, Math.max(0, (bound - least) / (most - least)));
  return name.startsWith('<') === isMirrored ? 1 - below : below;
}

function guessShare(condition: Expr, estimate: ColumnEstimator): number {
  if (condition.kind === 'literal') return condition.value === true ? 1 : 0;
  if (condition.kind !== 'call') return 0.5;
  const { name, args } = condition;
  switch (name) {
    case 'and':
      return product(args.map((arg) => guessShare(arg, estimate)));
    case 'or':
      return 1 - product(args.map((arg) => 1 - guessShare(arg, estimate)));
    case 'not':
      return 1 - guessShare(args[0], estimate);
    case 'isnull':
      return estimate(args[0]).nullShare;
    case 'isnotnull':
      return 1 - estimate(args[0]).nullShare;
    case '=':
    case '<=>':
      return Math.min(...args.map((arg) => shareOfOneValue(estimate(arg))));
    case 'in':
      return Math.min(1, (args.length - 1) * shareOfOneValue(estimate(args[0])));
    case '<':
    case '<=':
    case '>':
    case '>=':
      return rangeShare(condition, estimate);
    default:
      return OTHER_SHARE;
  }
}

/** Tests the conditions together on a table's sample, which also sees how they overlap. */
function sampledShare(conditions: readonly Expr[], estimate: ColumnEstimator): number {
  const refs = refsOf(conditions);
  const columns = refs.flatMap((ref) => estimate(ref).sample ?? []);
  const { length } = columns[0];
  let frame = Frame.of({ length, columns }, { ids: refs.map(({ id }) => id), ansi: false });
  for (const condition of conditions) frame = frame.subset(selectRows(frame, condition));
  if (frame.length > 0) return frame.length / length;
  return Math.min(0.5 / length, product(conditions.map((part) => guessShare(part, estimate))));
}

/** The share of rows that a condition keeps. */
export function selectivity(condition: Expr, estimate: ColumnEstimator): number {
  const sampled: Expr[] = [];
  let share = 1;
  for (const part of conjuncts(condition)) {
    const refs = refsOf([part]);
    const hasSample = refs.length > 0 && refs.every((ref) => estimate(ref).sample);
    if (hasSample && cannotFail(part)) sampled.push(part);
    else share *= guessShare(part, estimate);
  }
  return sampled.length > 0 ? share * sampledShare(sampled, estimate) : share;
}
