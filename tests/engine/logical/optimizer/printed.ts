import { expect } from 'vitest';
import { withCaches } from '../../../../src/engine/api/session.ts';
import { optimize } from '../../../../src/engine/logical/optimizer/optimize.ts';
import type { Observed } from '../../../../src/engine/logical/placement.ts';
import { printPlan } from '../../../../src/engine/logical/print-plan.ts';

export function optimized(df, observed: Observed = 'rows') {
  return optimize(withCaches(df.plan, df.session), observed);
}

/** `expected` starts on a line of its own, and may be indented as a whole. */
export function expectPlan(df, expected: string, observed: Observed = 'rows') {
  const lines = expected.split('\n').slice(1);
  const indent = lines[0].search(/\S/);
  expect(printPlan(optimized(df, observed))).toBe(
    lines.map((line) => line.slice(indent)).join('\n'),
  );
}

/** A table of integers. Each column is given as the number of values that it cycles through. */
export function tableOf(spark, rows: number, columns: Record<string, number>) {
  const cycles = Object.values(columns);
  return spark.createDataFrame(
    Array.from({ length: rows }, (_, row) => cycles.map((cycle) => row % cycle)),
    Object.keys(columns)
      .map((name) => `${name} int`)
      .join(', '),
  );
}
