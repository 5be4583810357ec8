import { gatherInts } from '../columns/take.ts';
import { conjuncts } from './conjuncts.ts';
import { trueRows } from './evaluators.ts';
import type { Expr } from './expr.ts';
import type { Frame } from './frame.ts';

/** The rows where a condition is true, in ascending order. */
export function selectRows(frame: Frame, condition: Expr): Int32Array {
  const [first, ...rest] = conjuncts(condition);
  let rows = trueRows(frame.evaluate(first));
  for (const part of rest) rows = gatherInts(rows, trueRows(frame.subset(rows).evaluate(part)));
  return rows;
}
