import type { ColumnData } from '../../columns/column.ts';
import type { Expr } from '../../expressions/expr.ts';
import { isIntegral } from '../../types/data-type.ts';
import type { DataType } from '../../types/data-type.ts';
import type { ColumnStatistics } from './statistics.ts';

/** What is expected of one column at one node of a plan. */
export interface ColumnEstimate {
  /** How many values it has here. */
  readonly distinct: number;
  /** How many values of its table it may have: only a filter on this very column makes them fewer. */
  readonly domain: number;
  /** Otherwise `domain` and `distinct` are only upper bounds. */
  readonly isMeasured: boolean;
  readonly tableRows: number;
  readonly nullShare: number;
  readonly least?: number;
  readonly most?: number;
  /** Kept for as long as the rows of a node are rows of the sampled table. */
  readonly sample?: ColumnData;
}

/** Estimates the result of an expression over some node's rows. */
export type ColumnEstimator = (expr: Expr) => ColumnEstimate;

const USUAL_NULL_SHARE = 0.05;

export function fromStatistics(
  type: DataType,
  rows: number,
  { distinct, nulls, least, most, sample }: ColumnStatistics = {},
): ColumnEstimate {
  const tableRows = Math.max(1, rows);
  const isCountable = isIntegral(type) || type === 'date';
  const span = isCountable && least !== undefined && most !== undefined ? most - least + 1 : rows;
  const domain = Math.max(1, distinct ?? Math.min(rows, type === 'boolean' ? 2 : span));
  return {
    distinct: domain,
    domain,
    isMeasured: distinct !== undefined,
    tableRows,
    nullShare: nulls === undefined ? USUAL_NULL_SHARE : nulls / tableRows,
    least,
    most,
    sample,
  };
}

const MOST_RESULTS = new Map([
  ['year', 30],
  ['quarter', 4],
  ['month', 12],
  ['weekofyear', 53],
  ['dayofmonth', 31],
  ['dayofweek', 7],
  ['hour', 24],
  ['minute', 60],
]);

/** A function of one column has no more values than that column. */
export function throughFunction(input: ColumnEstimate, expr: Expr): ColumnEstimate {
  if (expr.kind !== 'call') return input;
  const most = expr.type === 'boolean' ? 2 : (MOST_RESULTS.get(expr.name) ?? Infinity);
  return {
    distinct: Math.min(input.distinct, most),
    domain: Math.min(input.domain, most),
    isMeasured: input.isMeasured,
    tableRows: input.tableRows,
    nullShare: input.nullShare,
  };
}

/** The two sides of an equality in a join's condition. */
export interface KeyPair {
  readonly left: ColumnEstimate;
  readonly right: ColumnEstimate;
}

function sharedDomain({ left, right }: KeyPair): number {
  const measured = [left, right].filter(({ isMeasured }) => isMeasured);
  // Of two upper bounds, the lower is most likely that of the table whose key this is.
  return Math.max(Math.min(left.domain, right.domain), ...measured.map(({ domain }) => domain));
}

/** One pair of rows in this many agrees in all the keys. */
export function pairsPerMatch(keys: readonly KeyPair[]): number {
  const domains = keys.map(sharedDomain);
  const combinations = domains.reduce((product, domain) => product * domain, 1);
  // The columns of a compound key go together: the smaller table holds all their combinations.
  const held = Math.min(
    Math.max(1, ...keys.map(({ left }) => left.tableRows)),
    Math.max(1, ...keys.map(({ right }) => right.tableRows)),
  );
  return Math.max(...domains, Math.min(combinations, held));
}
