import { describe, expect, test } from 'vitest';
import { childrenOf } from '../../../../src/engine/expressions/expr.ts';
import { exprsOf } from '../../../../src/engine/logical/plan.ts';
import { postOrder } from '../../../../src/engine/logical/walk.ts';
import { functions as F, Window } from '../../../../src/index.ts';
import { useCluster } from '../../../support/cluster.ts';
import { expectPlan, optimized, tableOf } from './printed.ts';

const spark = await useCluster();
const left = tableOf(spark, 6, { a: 6, b: 3 });
const right = tableOf(spark, 4, { x: 4, y: 2 });
const third = tableOf(spark, 4, { p: 4 });
const twice = F.udf((value: number) => value * 2, 'int');
const joined = (how, on = 'a = x') => left.join(right, F.expr(on), how);

describe('expressions', () => {
  test('foldConstants', () =>
    expectPlan(
      left.selectExpr("date '2024-01-31' + interval '1' month AS d", 'a + 2 * 3 AS n'),
      `
      Project [DATE '2024-02-29' AS d, (a + 6) AS n]
      +- Values [a]`,
    ));

  test('foldConstants leaves for run time what ANSI mode refuses, and user code', () =>
    expectPlan(
      left.select(F.expr('2147483647 + 1').alias('n'), twice(F.lit(1)).alias('u')),
      `
      Project [(2147483647 + 1) AS n, udf(1) AS u]
      +- Values []`,
    ));

  test('simplifyBooleans', () =>
    expectPlan(
      left.filter('1 = 1 AND NOT (a < 2 OR b IS NULL OR 2 < 1)'),
      `
      Filter ((a >= 2) AND (b IS NOT NULL))
      +- Values [a, b]`,
    ));

  test('dropTrueCondition', () =>
    expectPlan(
      left.filter('a > 1 OR 1 = 1'),
      `
      Values [a, b]`,
    ));

  test('factorOr', () =>
    expectPlan(
      left.filter('(a = 1 AND b > 0) OR (b > 0 AND a = 2)'),
      `
      Filter ((b > 0) AND ((a = 1) OR (a = 2)))
      +- Values [a, b]`,
    ));

  test('factorOr leaves a part behind its guard', () =>
    expectPlan(
      left.filter('(b > 0 AND a % b = 1) OR (b < 0 AND a % b = 1)'),
      `
      Filter (((b > 0) AND ((a % b) = 1)) OR ((b < 0) AND ((a % b) = 1)))
      +- Values [a, b]`,
    ));
});

describe('projections and limits', () => {
  test('mergeProjects and pruneColumns', () =>
    expectPlan(
      left.selectExpr('a + 1 AS c', 'b').selectExpr('c * 2 AS d'),
      `
      Project [((a + 1) * 2) AS d]
      +- Values [a]`,
    ));

  test('mergeProjects computes nothing twice', () =>
    expectPlan(
      left.selectExpr('a + 1 AS c').selectExpr('c * c AS d'),
      `
      Project [(c * c) AS d]
      +- Project [(a + 1) AS c]
         +- Values [a]`,
    ));

  test('pushDownLimit and mergeLimits', () =>
    expectPlan(
      left.limit(5).selectExpr('a + 1 AS c').limit(2),
      `
      Project [(a + 1) AS c]
      +- Limit 2
         +- Values [a]`,
    ));
});

describe('filters', () => {
  test('pushDownFilter passes a computed column, and mergeFilters keeps their order', () =>
    expectPlan(
      left.filter('b > 0').selectExpr('coalesce(a, 0) AS c').filter('c > 1'),
      `
      Project [coalesce(a, 0) AS c]
      +- Filter ((b > 0) AND (coalesce(a, 0) > 1))
         +- Values [a, b]`,
    ));

  test('pushDownFilter does not run user code twice', () =>
    expectPlan(
      left.select(twice('a').alias('c'), 'b').filter('c > 1 AND b > 0'),
      `
      Filter (c > 1)
      +- Project [udf(a) AS c, b]
         +- Filter (b > 0)
            +- Values [a, b]`,
    ));

  test('pushDownFilter passes a window by its keys only', () =>
    expectPlan(
      left.withColumn('m', F.max('a').over(Window.partitionBy('b'))).filter('b = 1 AND a > 2'),
      `
      Project [a, b, max(a) OVER (b) AS m]
      +- Filter (a > 2)
         +- Window [max(a) OVER (b)]
            +- Filter (b = 1)
               +- Values [a, b]`,
    ));

  test('pushFilterIntoUnion', () =>
    expectPlan(
      left.union(right).filter('b = 1'),
      `
      Union [a, b]
      :- Filter (b = 1)
      :  +- Values [a, b]
      +- Filter (y = 1)
         +- Values [x, y]`,
    ));
});

describe('filters and joins', () => {
  test('pushFilterIntoJoin and pushJoinCondition', () =>
    expectPlan(
      left.crossJoin(right).filter('a = x AND b > 0 AND y = 1'),
      `
      Join inner on (a = x)
      :- Filter (b > 0)
      :  +- Values [a, b]
      +- Filter (y = 1)
         +- Values [x, y]`,
    ));

  test('an outer join keeps what its unmatched rows need', () =>
    expectPlan(
      joined('left', 'a = x AND b > 0 AND y = 1').filter('x IS NULL'),
      `
      Filter (x IS NULL)
      +- Join left on ((a = x) AND (b > 0))
         :- Values [a, b]
         +- Filter (y = 1)
            +- Values [x, y]`,
    ));

  test('narrowOuterJoin', () =>
    expectPlan(
      joined('full').filter('y = 1'),
      `
      Join right on (a = x)
      :- Values [a, b]
      +- Filter (y = 1)
         +- Values [x, y]`,
    ));

  test('rejectPadding, by the condition of a later join', () =>
    expectPlan(
      joined('left').join(third, F.expr('y = p')),
      `
      Join inner on (y = p)
      :- Join inner on (a = x)
      :  :- Values [a, b]
      :  +- Filter (y IS NOT NULL)
      :     +- Values [x, y]
      +- Values [p]`,
    ));

  test('rejectPadding, by a filter on a computed column', () =>
    expectPlan(
      joined('left').selectExpr('y + 1 AS z').filter('z > 1'),
      `
      Filter (z > 1)
      +- Project [(y + 1) AS z]
         +- Join inner on (a = x)
            :- Values [a]
            +- Filter (y IS NOT NULL)
               +- Values [x, y]`,
    ));

  test('implyFiltersFromOr', () =>
    expectPlan(
      joined('inner', '(a = x AND b = 1 AND y = 0) OR (a = x AND b = 2 AND y = 1)'),
      `
      Join inner on ((a = x) AND (((b = 1) AND (y = 0)) OR ((b = 2) AND (y = 1))))
      :- Filter ((b = 1) OR (b = 2))
      :  +- Values [a, b]
      +- Filter ((y = 0) OR (y = 1))
         +- Values [x, y]`,
    ));

  test('carryBounds, along a chain of equalities', () =>
    expectPlan(
      joined('inner').join(third, F.expr('x = p')).filter('a < 3'),
      `
      Join inner on (x = p)
      :- Join inner on (a = x)
      :  :- Filter (a < 3)
      :  :  +- Values [a, b]
      :  +- Filter (x < 3)
      :     +- Values [x, y]
      +- Filter (p < 3)
         +- Values [p]`,
    ));

  test('carryBounds takes no rows from the side that an outer join keeps', () =>
    expectPlan(
      left.join(right.filter('x < 3'), F.expr('a = x'), 'left'),
      `
      Join left on (a = x)
      :- Values [a, b]
      +- Filter (x < 3)
         +- Values [x, y]`,
    ));

  test('markToSemiJoin', async () => {
    left.createOrReplaceTempView('l');
    right.createOrReplaceTempView('r');
    const marked = await spark.sql('SELECT a, EXISTS (SELECT * FROM r WHERE x = a) AS e FROM l');
    const joinsOf = (df) => postOrder(optimized(df)).flatMap((node) => node['how'] ?? []);
    expect([marked, marked.filter('e'), marked.filter('NOT e')].map(joinsOf)).toEqual([
      ['mark'],
      ['semi'],
      ['anti'],
    ]);
  });
});

describe('graphs', () => {
  test('a costly subplan stays shared, with the columns of all its readers and no filter of one', () => {
    const totals = left
      .groupBy('b')
      .agg(F.min('a').alias('lo'), F.max('a').alias('hi'), F.sum('a'));
    expectPlan(
      totals.filter('b = 1').select('lo').union(totals.select('hi')),
      `
      Union [lo]
      :- Project [lo]
      :  +- Filter (b = 1)
      :     +- (#1) Project [b, min(a) AS lo, max(a) AS hi]
      :        +- Aggregate [min(a), max(a)] by [b]
      :           +- Values [a, b]
      +- Project [hi]
         +- Reused #1`,
    );
  });

  test('copyCheapSubplans', () => {
    const some = left.filter('a > 0');
    expectPlan(
      some.filter('b = 1').select('a').union(some.select('a')),
      `
      Union [a]
      :- Project [a]
      :  +- Filter ((a > 0) AND (b = 1))
      :     +- Values [a, b]
      +- Project [a]
         +- Filter (a > 0)
            +- Values [a]`,
    );
  });

  test("a loop's plan is optimised at any depth, into shallow expressions", () => {
    let df = left;
    for (let round = 0; round < 2500; round++)
      df = df.withColumn('a', F.col('a').plus(1)).filter(F.col('b').lt(round + 3));
    const depthOf = (expr) => 1 + Math.max(0, ...childrenOf(expr).map(depthOf));
    const nodes = postOrder(optimized(df));
    expect(Math.max(...nodes.flatMap(exprsOf).map(depthOf))).toBeLessThanOrEqual(32);
    expect(nodes.length).toBeLessThan(500);
  });

  test('a plan that doubles in each round keeps its size', () => {
    let df = left;
    for (let round = 0; round < 40; round++) df = df.union(df).distinct();
    expect(postOrder(optimized(df.filter('a = 1'))).length).toBeLessThan(100);
  });
});
