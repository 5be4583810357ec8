// PySpark samples an RDD with Python's generator, so the same seed draws the same items here.
import { invalidArgument } from '../../../../common/arguments.ts';
import { PythonRandom } from '../../../compute/random/python-random.ts';
import { describeJs } from '../../../types/values/from-js.ts';
import type { Partition } from '../operation.ts';
import { identityOf, pairOf } from './keys.ts';

/** Neighbouring seeds start alike, so each partition first throws away so many draws. */
const MIXING_DRAWS = 10;
/** Above this mean, a product of uniform draws would come too near to zero. */
const SMALL_MEAN = 20;

export interface Draw {
  readonly seed: bigint;
  readonly withReplacement: boolean;
}

function generatorFor(seed: bigint, index: number): PythonRandom {
  const random = new PythonRandom(seed ^ BigInt(index));
  for (let draw = 0; draw < MIXING_DRAWS; draw++) random.below(2n);
  return random;
}

function poisson(random: PythonRandom, mean: number): number {
  let count = 0;
  if (mean < SMALL_MEAN) {
    const floor = Math.exp(-mean);
    for (let product = random.next(); product > floor; product *= random.next()) count++;
    return count;
  }
  const wait = (): number => -Math.log(1 - random.next()) / mean;
  for (let time = wait(); time < 1; time += wait()) count++;
  return count;
}

function drawn(
  { items, index, data }: Partition<Draw>,
  fractionOf: (item: unknown) => number,
): unknown[] {
  const random = generatorFor(data.seed, index);
  if (!data.withReplacement) return items.filter((item) => random.next() < fractionOf(item));
  return items.flatMap((item) => new Array<unknown>(poisson(random, fractionOf(item))).fill(item));
}

export function sample(partition: Partition<Draw & { readonly fraction: number }>): unknown[] {
  return drawn(partition, () => partition.data.fraction);
}

export type Fractions = readonly (readonly [key: unknown, fraction: number])[];

export function sampleByKey(
  partition: Partition<Draw & { readonly fractions: Fractions }>,
): unknown[] {
  const { caller, data } = partition;
  const fractions = new Map(data.fractions.map(([key, share]) => [identityOf(key), share]));
  return drawn(partition, (item) => {
    const [key] = pairOf(caller, item);
    const fraction = fractions.get(identityOf(key));
    if (fraction !== undefined) return fraction;
    throw invalidArgument(
      `sampleByKey has no fraction for the key ${describeJs(key)}. Give one for each key, in a Map unless the keys are strings.`,
    );
  });
}

export interface Share {
  readonly seed: bigint;
  readonly low: number;
  readonly high: number;
}

/** Every part of a split replays the same draws, and keeps its own range of them. */
export function split({ items, index, data }: Partition<Share>): unknown[] {
  const random = generatorFor(data.seed, index);
  return items.filter(() => {
    const draw = random.next();
    return draw >= data.low && draw < data.high;
  });
}
