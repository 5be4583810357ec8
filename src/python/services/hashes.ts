import { XorShiftRandom } from '../../engine/compute/random/xorshift.ts';
import { sipHash } from '../siphash.ts';

/** For `percik/hashing.py`: what decides an item's partition in real PySpark. */
export const hashServices = {
  /** The hash that a 64-bit Python gives each run of bytes when PYTHONHASHSEED is 0. */
  ofRuns(bytes: Uint8Array, lengths: Int32Array): BigInt64Array {
    const halves = new Int32Array(2 * lengths.length);
    let start = 0;
    lengths.forEach((length, i) => {
      if (length > 0) sipHash(bytes, start, start + length, halves, 2 * i);
      start += length;
    });
    return new BigInt64Array(halves.buffer);
  },

  /** Where Spark's `repartition` begins to deal a partition out. */
  dealingStart(partition: number, count: number): number {
    const draw = new XorShiftRandom(partition).nextInt() & 0x7fffffff;
    const isPowerOfTwo = (count & -count) === count;
    return isPowerOfTwo ? Math.floor((count * draw) / 2 ** 31) : draw % count;
  },
};
