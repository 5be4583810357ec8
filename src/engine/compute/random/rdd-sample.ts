import { rowRange, rowsWhere } from '../../columns/take.ts';
import { JavaRandom } from './java-random.ts';
import { Well19937c } from './well.ts';
import { XorShiftRandom } from './xorshift.ts';

/** Up to this fraction, Spark draws the gaps between rows rather than a number for each. */
export const GAP_FRACTION = 0.4;

export function partitionSeed(seed: number | bigint, partition: number): bigint {
  const seeds = new JavaRandom(seed);
  for (let i = 0; i < partition; i++) seeds.nextLong();
  return seeds.nextLong();
}

/** Each row as often as a Poisson draw with this mean says. */
export function poissonSample(
  length: number,
  mean: number,
  seed: bigint,
  partition: number,
): Int32Array {
  const [random, floor] = [new Well19937c(partitionSeed(seed, partition)), Math.exp(-mean)];
  const rows: number[] = [];
  for (let row = 0; row < length; row++)
    for (let copies = random.nextPoisson(floor); copies > 0; copies--) rows.push(row);
  return Int32Array.from(rows);
}

/** The rows of one partition that Spark's `RDD.sample` keeps, without replacement. */
export function rddSample(
  length: number,
  fraction: number,
  seed: number | bigint,
  partition: number,
): Int32Array {
  if (fraction >= 1) return rowRange(0, length);
  const random = new XorShiftRandom(partitionSeed(seed, partition));
  if (fraction > GAP_FRACTION) return rowsWhere(length, () => random.nextDouble() <= fraction);
  const gap = (): number =>
    Math.trunc(Math.log(Math.max(random.nextDouble(), 5e-11)) / Math.log1p(-fraction));
  const rows: number[] = [];
  for (let row = gap(); row < length; row += 1 + gap()) rows.push(row);
  return Int32Array.from(rows);
}
