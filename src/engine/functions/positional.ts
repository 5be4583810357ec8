import { constantColumn } from '../columns/build.ts';
import { numberColumn } from '../columns/column.ts';
import { longsFromNumbers } from '../columns/longs.ts';
import { literal } from '../expressions/expr.ts';
import type { Expr } from '../expressions/expr.ts';
import { makeCall } from '../expressions/make-call.ts';
import { seedOrRandom, XorShiftRandom } from '../compute/random/xorshift.ts';
import { constantOf, define, family, printedAs } from './define.ts';
import type { ColumnFunction } from './define.ts';
import type { Definition } from '../expressions/definitions.ts';

const POSITIONAL = { positional: true, nullable: false } as const;
const SEEDED = ['seed? long'] as const;

function seeded(name: string, draw: (random: XorShiftRandom) => number): Definition {
  return {
    ...POSITIONAL,
    name: `seeded ${name}`,
    params: ['seed long'],
    returns: 'double',
    evaluate: ({ args }, { length, partition }) => {
      const random = new XorShiftRandom(constantOf<bigint>(args[0], 'seed') + BigInt(partition));
      return numberColumn(
        'double',
        new Float64Array(length).map(() => draw(random)),
      );
    },
  };
}

const seededRand = seeded('rand', (random) => random.nextDouble());
const seededRandn = seeded('randn', (random) => random.nextGaussian());

/** A missing seed is drawn now and becomes part of the plan, so that lost work is redone the same. */
export function settledSeed(seed: Expr | undefined): Expr {
  return literal(seedOrRandom(seed && (constantOf<bigint | null>(seed, 'seed') ?? 0n)), 'long');
}

function drawing(name: string, doc: string, aliases?: string[]): ColumnFunction<typeof SEEDED> {
  const rewrite = ([seed]: Expr[]): Expr => makeCall(`seeded ${name}`, [settledSeed(seed)]);
  return define({ name, aliases, doc, params: SEEDED, rewrite, format: printedAs(name) });
}

export const rand = drawing('rand', "Uniform in [0, 1). With a seed, Spark's numbers.", ['random']);
export const randn = drawing('randn', "Standard normal. With a seed, Spark's numbers.");

export const monotonically_increasing_id = define({
  ...POSITIONAL,
  name: 'monotonically_increasing_id',
  doc: "A unique, rising number: the partition times 2^33, plus the row's position in it.",
  params: [],
  returns: 'long',
  evaluate: (_, { length, partition }) =>
    longsFromNumbers(new Float64Array(length).map((_, row) => partition * 2 ** 33 + row)),
});

export const spark_partition_id = define({
  ...POSITIONAL,
  name: 'spark_partition_id',
  doc: "The number of the row's partition.",
  params: [],
  returns: 'integer',
  format: () => 'SPARK_PARTITION_ID()',
  evaluate: (_, { length, partition }) => constantColumn('integer', partition, length),
});

export const POSITIONAL_FUNCTIONS = family(
  seededRand,
  seededRandn,
  rand,
  randn,
  monotonically_increasing_id,
  spark_partition_id,
);
