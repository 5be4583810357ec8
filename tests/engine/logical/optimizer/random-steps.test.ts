import fc from 'fast-check';
import { expect, test } from 'vitest';
import { functions as F, Window } from '../../../../src/index.ts';
import { useCluster, withSettings } from '../../../support/cluster.ts';
import { rowsOf } from '../../../support/expect.ts';

const spark = await useCluster();
const NAMES = ['a', 'b', 'c'];

// Every step takes and gives the integer columns a, b and c, so that any can follow any other.
const name = fc.constantFrom(...NAMES);
const rows = fc.array(fc.tuple(...NAMES.map(() => fc.option(fc.nat(4), { freq: 4 }))), {
  maxLength: 14,
});
const comparison = (left, right) =>
  fc
    .tuple(left, fc.constantFrom('=', '<', '>=', '<=>', '<>'), fc.oneof(right, fc.nat(4)))
    .map((parts) => parts.join(' '));
const condition = (left, right) => {
  const part = fc.oneof(
    comparison(left, right),
    left.map((column) => `${column} IS NULL`),
    right.map((column) => `${column} IS NOT NULL`),
  );
  return fc.oneof(
    part,
    fc.tuple(part, fc.constantFrom('AND', 'AND', 'OR'), part).map((parts) => parts.join(' ')),
  );
};
const [ofLeft, ofRight] = ['l', 'r'].map((side) => name.map((column) => `${side}.${column}`));
const total = () => NAMES.map((column) => F.col(column));

const STEPS = {
  filter: [condition(name, name), (df, text) => df.filter(text)],
  compute: [
    fc.tuple(name, name, name),
    (df, [x, y, z]) => df.withColumn(x, F.coalesce(F.col(y).plus(F.col(z)).mod(5), F.col(x))),
  ],
  shuffleColumns: [fc.tuple(name, name, name), (df, picked) => df.select(picked).toDF(NAMES)],
  group: [
    fc.tuple(name, name),
    (df, [key, x]) => df.groupBy(key).agg(F.countDistinct(x).cast('int'), F.max(x)).toDF(NAMES),
  ],
  whole: [
    name,
    (df, x) => df.agg(F.count('*').cast('int'), F.min(x), F.sum(x).cast('int')).toDF(NAMES),
  ],
  distinct: [fc.constant(0), (df) => df.distinct()],
  top: [
    fc.tuple(fc.nat(3), fc.nat(8)),
    (df, [offset, count]) => df.orderBy(total()).offset(offset).limit(count),
  ],
  window: [
    fc.tuple(name, name),
    (df, [key, x]) =>
      df.withColumn('c', F.count(x).over(Window.partitionBy(key).orderBy(total())).cast('int')),
  ],
  explode: [
    name,
    (df, x) => df.withColumn('c', F.explode_outer(F.when(F.col(x).gt(1), F.array('a', 'b')))),
  ],
  repartition: [fc.integer({ min: 1, max: 4 }), (df, count) => df.repartition(count)],
  set: [
    fc.constantFrom('union', 'intersect', 'subtract', 'exceptAll'),
    (df, verb, other) => df[verb](other),
  ],
  join: [
    fc.tuple(
      fc.constantFrom('inner', 'left', 'right', 'full', 'semi', 'anti'),
      ofLeft,
      ofRight,
      condition(ofLeft, ofRight),
      condition(ofLeft, ofRight),
      fc.boolean(),
    ),
    (df, [how, x, y, on, after, isSelf], other) => {
      const joined = df
        .alias('l')
        .join((isSelf ? df : other).alias('r'), F.expr(`${x} = ${y} AND (${on})`), how);
      return /semi|anti/.test(how) ? joined : joined.filter(after).select('l.a', 'r.b', 'r.c');
    },
  ],
};

const step = fc.oneof(
  ...Object.entries(STEPS).map(([kind, [args]]) => fc.tuple(fc.constant(kind), args)),
);

test('optimised and unoptimised plans agree, at any number of partitions', () => {
  const property = fc.asyncProperty(
    rows,
    rows,
    fc.array(step, { minLength: 2, maxLength: 5 }),
    fc.subarray(NAMES),
    fc.integer({ min: 2, max: 9 }),
    fc.constantFrom(1, 1000),
    async (own, others, steps, kept, partitionRows, broadcastRows) => {
      const run = (settings) =>
        withSettings(spark, settings, async () => {
          const [first, other] = [own, others].map((cells) =>
            spark.createDataFrame(cells, 'a int, b int, c int'),
          );
          const result = steps.reduce((df, [kind, args]) => STEPS[kind][1](df, args, other), first);
          return (await rowsOf(result.select(kept))).map(String).sort();
        });
      const plain = await run({ 'percik.optimizer.enabled': false });
      expect(
        await run({
          'percik.shuffle.partitionRows': partitionRows,
          'percik.join.broadcastRows': broadcastRows,
        }),
      ).toEqual(plain);
    },
  );
  return fc.assert(property, { seed: Number(process.env.SEED ?? 5), numRuns: 300 });
});
