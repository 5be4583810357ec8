// What must be known of an expression to choose when, and how often, to compute it.
import { entryCount } from '../columns/dictionary.ts';
import { fieldIds, someExpr } from './expr.ts';
import type { Expr } from './expr.ts';
import type { Frame } from './frame.ts';

const words = (text: string): Set<string> => new Set(text.split(/,\s*/));

const NEVER_FAIL = words(`=, <, <=, >, >=, <=>, in, and, or, not, isnull, isnotnull, isnan, when,
  coalesce, contains, startswith, endswith, length, lower, upper, trim, substring, year, quarter,
  month, dayofmonth, dayofweek, hour, datediff, date_add, date_sub`);
const FAIL_IN_ANSI_MODE = words('cast, abs, numeric +, numeric -, numeric *, numeric /, numeric %');
/** A constant pattern has been checked already. */
const FAIL_BY_PATTERN = words('like, ilike');

/** Whether it cannot fail and depends on nothing but its row, so that it may see any rows at all. */
export function isHarmless(condition: Expr, ansi: boolean): boolean {
  return !someExpr(condition, (part) => {
    if (part.kind === 'field' || part.kind === 'literal') return false;
    if (part.kind !== 'call') return true;
    if (FAIL_BY_PATTERN.has(part.name)) return part.args[1].kind !== 'literal';
    return FAIL_IN_ANSI_MODE.has(part.name) ? ansi : !NEVER_FAIL.has(part.name);
  });
}

/** Whether one result can serve for each mention, which is not so of a random number or a user's code. */
export function isRepeatable(expr: Expr): boolean {
  return isHarmless(expr, false);
}

/** What reading a text costs, where comparing two numbers costs 1. */
const TEXT_COST = 16;

/** A rough cost for each of `length` rows, judged by a sample of them. */
export function costOf(condition: Expr, sample: Frame, length: number): number {
  let cost = 0;
  for (const id of fieldIds([condition])) {
    const column = sample.column(id);
    const texts = column.layout === 'bytes' ? entryCount(column.dictionary) : 0;
    cost += 1 + TEXT_COST * Math.min(1, texts / length);
  }
  return cost;
}
