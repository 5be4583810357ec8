import { Region } from './heap.ts';

/** The features are binned in turn, so the rows are taken in blocks that stay in the cache. */
const BLOCK_VALUES = 2 ** 13;

/** Each feature's thresholds, filled up with infinity to the power of two that a binary search halves. */
export interface SearchTable {
  readonly thresholds: Float64Array;
  /** Where each feature's thresholds begin, and then where the last end. */
  readonly starts: Int32Array;
}

export function searchTableOf(byFeature: readonly ArrayLike<number>[]): SearchTable {
  const starts = new Int32Array(byFeature.length + 1);
  byFeature.forEach(
    ({ length }, j) => (starts[j + 1] = starts[j] + 2 ** (32 - Math.clz32(length))),
  );
  const thresholds = new Float64Array(starts[byFeature.length]).fill(Infinity);
  byFeature.forEach((own, j) => thresholds.set(own, starts[j]));
  return { thresholds, starts };
}

/** Writes for each of the row-major `values` how many of its feature's thresholds lie below it. */
export function findBins(
  values: Float64Array,
  { thresholds, starts }: SearchTable,
  bins: Uint8Array | Uint16Array,
): void {
  const width = starts.length - 1;
  const blockValues = 4 * width * Math.ceil(BLOCK_VALUES / (4 * width || 1));
  const { region, at } = Region.divided({
    values: blockValues * values.BYTES_PER_ELEMENT,
    bins: blockValues * bins.BYTES_PER_ELEMENT,
    thresholds: thresholds.byteLength,
    starts: starts.byteLength,
  });
  region.write(at.thresholds, thresholds);
  region.write(at.starts, starts);
  for (let start = 0; start < values.length; start += blockValues) {
    const block = values.subarray(start, start + blockValues);
    region.write(at.values, block);
    region.kernels.findBins(
      at.values,
      block.length / width,
      width,
      at.thresholds,
      at.starts,
      at.bins,
      bins instanceof Uint16Array,
    );
    region.read(at.bins, bins.subarray(start, start + block.length));
  }
  region.release();
}
