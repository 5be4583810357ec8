import { GAP_FRACTION, partitionSeed, poissonSample } from './rdd-sample.ts';
import { XorShiftRandom } from './xorshift.ts';

/** The rows of one partition that Spark's `RDD.sample` draws with replacement, each as often as it is drawn. */
export function rddResample(
  length: number,
  fraction: number,
  seed: bigint,
  partition: number,
): Int32Array {
  if (fraction > GAP_FRACTION) return poissonSample(length, fraction, seed, partition);
  const random = new XorShiftRandom(partitionSeed(seed, partition));
  const floor = Math.exp(-fraction);
  const gap = (): number => Math.trunc(Math.log(Math.max(random.nextDouble(), 5e-11)) / -fraction);
  const rows: number[] = [];
  for (let row = gap(); row < length; row += 1 + gap()) {
    // A Poisson count that is known to be at least 1.
    let product = floor + (1 - floor) * random.nextDouble();
    do {
      rows.push(row);
      product *= random.nextDouble();
    } while (product > floor);
  }
  return Int32Array.from(rows);
}
