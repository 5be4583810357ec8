import { describe, expect, test } from 'vitest';
import { postOrder } from '../../../../src/engine/logical/walk.ts';
import { functions as F } from '../../../../src/index.ts';
import { useCluster } from '../../../support/cluster.ts';
import { rowsOf } from '../../../support/expect.ts';
import { expectPlan, optimized, tableOf } from './printed.ts';

const spark = await useCluster();
const sales = tableOf(spark, 20_000, { shop: 100, item: 999 });
const shops = tableOf(spark, 100, { s: 100, town: 10 });
const items = tableOf(spark, 999, { i: 999, kind: 50 });
const towns = tableOf(spark, 10, { t: 10 });

describe('reorderJoins', () => {
  const star = shops.join(sales, F.expr('shop = s')).join(items, F.expr('item = i AND kind = 7'));

  test('the join that drops most rows comes first, with the larger input on the left', () =>
    expectPlan(
      star,
      `
      Join inner on (shop = s)
      :- Join inner on (item = i)
      :  :- Values [shop, item]
      :  +- Filter (kind = 7)
      :     +- Values [i, kind]
      +- Values [s, town]`,
    ));

  test('the written order stays where partitions can be seen', () =>
    expectPlan(
      star,
      `
      Join inner on (item = i)
      :- Join inner on (shop = s)
      :  :- Values [s, town]
      :  +- Values [shop, item]
      +- Filter (kind = 7)
         +- Values [i, kind]`,
      'partitions',
    ));

  test('a needless cross product is mended even there', () =>
    expectPlan(
      shops.crossJoin(items).crossJoin(sales).filter('shop = s AND item = i'),
      `
      Join inner on (item = i)
      :- Join inner on (s = shop)
      :  :- Values [s, town]
      :  +- Values [shop, item]
      +- Values [i, kind]`,
      'partitions',
    ));

  test('small tables keep their written order', () =>
    expectPlan(
      towns.join(shops, F.expr('t = town')).join(items, F.expr('s = i')),
      `
      Join inner on (s = i)
      :- Join inner on (t = town)
      :  :- Values [t]
      :  +- Values [s, town]
      +- Values [i, kind]`,
    ));

  test('two tables that are each equated to a third can be joined first', () =>
    expectPlan(
      sales.join(shops, F.expr('shop = s')).join(towns, F.expr('shop = t')),
      `
      Join inner on (shop = s)
      :- Values [shop, item]
      +- Join inner on (s = t)
         :- Values [s, town]
         +- Values [t]`,
    ));

  test('a semi join moves to the small input that it reads', () =>
    expectPlan(
      sales.join(shops, F.expr('shop = s')).join(towns.limit(1), F.expr('town = t'), 'semi'),
      `
      Join inner on (shop = s)
      :- Values [shop, item]
      +- Join semi on (town = t)
         :- Values [s, town]
         +- Limit 1
            +- Values [t]`,
    ));

  test('a left join waits for an inner one that drops rows', () =>
    expectPlan(
      sales.join(shops, F.expr('shop = s'), 'left').join(items, F.expr('item = i AND kind = 7')),
      `
      Join left on (shop = s)
      :- Join inner on (item = i)
      :  :- Values [shop, item]
      :  +- Filter (kind = 7)
      :     +- Values [i, kind]
      +- Values [s, town]`,
    ));

  test('many tables, listed so that no neighbours are linked, are joined with no cross product', async () => {
    const numbers = [...Array(16).keys()];
    const listed = numbers.toSorted((a, b) => (a % 2) - (b % 2));
    const chain = listed
      .map((n) => tableOf(spark, 20, { [`from${n}`]: 20, [`to${n}`]: 20 }))
      .reduce((all, table) => all.crossJoin(table))
      .filter(
        numbers
          .slice(1)
          .map((n) => `to${n - 1} = from${n}`)
          .join(' AND '),
      );
    const joins = postOrder(optimized(chain)).filter((node) => node.kind === 'join');
    expect(joins.filter(({ condition }) => condition).length).toBe(15);
    expect(await chain.count()).toBe(20);
  });
});

describe('aggregations', () => {
  const byTown = (rows) =>
    rows.join(sales, F.expr('s = shop')).groupBy('town').agg(F.max('item').alias('top'));

  test('aggregateBeforeJoin', () =>
    expectPlan(
      byTown(shops),
      `
      Project [town, max(max(item)) AS top]
      +- Aggregate [max(max(item))] by [town]
         +- Join inner on (s = shop)
            :- Values [s, town]
            +- Aggregate [max(item)] by [shop]
               +- Values [shop, item]`,
    ));

  test('aggregateBeforeJoin leaves it to a join that drops most rows', () =>
    expectPlan(
      byTown(shops.filter('town = 1')),
      `
      Project [town, max(item) AS top]
      +- Aggregate [max(item)] by [town]
         +- Join inner on (s = shop)
            :- Filter (town = 1)
            :  +- Values [s, town]
            +- Values [shop, item]`,
    ));

  test('aggregateBeforeJoin counts a padded row as a row, but as no value', async () => {
    const counts = tableOf(spark, 102, { s: 102 })
      .join(sales, F.expr('s = shop'), 'left')
      .agg(F.count('*'), F.count('item'), F.sum('shop'));
    const aggregations = postOrder(optimized(counts)).filter(({ kind }) => kind === 'aggregate');
    expect(aggregations.length).toBe(2);
    expect(await rowsOf(counts)).toEqual([[20_002, 20_000, 200 * 4950]]);
  });
});
