import type { JobOptions } from '../../common/job-options.ts';
import type { DataFrame } from '../../engine/api/dataframe.ts';
import { approxQuantiles } from '../../engine/api/statistics.ts';
import type { Declaration } from '../declaration.ts';
import { emptyData } from '../instances.ts';
import { invalidParameter, MANY_COLUMNS, real, whole } from '../params.ts';
import type { Param } from '../params.ts';
import { DeclaredEstimator } from '../roles/estimator.ts';
import { checkNewColumns, columnPairs, inputColumn } from '../schema.ts';
import { Bucketizer } from './bucketizer.ts';
import type { Splits } from './bucketizer.ts';

const MOST_BUCKETS = 100_000;

const numBuckets = whole(2, 'The number of buckets. Equal values may leave fewer.', {
  least: 2,
  most: MOST_BUCKETS,
});

const numBucketsArray: Param<readonly number[] | undefined> = {
  doc: 'The number of buckets for each of `inputCols`.',
  fallback: undefined,
  wanted: `an array with ${numBuckets.wanted} for each column`,
  accepts: (value) => Array.isArray(value) && value.every((count) => numBuckets.accepts(count)),
};

export const relativeError = real(
  0.001,
  'How far the rank of a quantile may be off, as a share of the rows. 0 is exact.',
  { least: 0, most: 1 },
);

const PARAMS = {
  numBuckets,
  ...MANY_COLUMNS,
  relativeError,
  handleInvalid: Bucketizer.specs.handleInvalid,
  numBucketsArray,
};

/** Where the buckets meet, as shares of the rows. */
function sharesFor(buckets: number): number[] {
  return Array.from({ length: buckets - 1 }, (_, i) => (i + 1) / buckets);
}

/** Cuts numbers into buckets of about equally many rows. Its model is a `Bucketizer`. */
export class QuantileDiscretizer extends DeclaredEstimator<
  typeof QuantileDiscretizer.specs,
  Bucketizer
> {
  static readonly specs = PARAMS;
  /** @internal */
  static readonly declaration: Declaration = {
    kind: 'QuantileDiscretizer',
    sparkPackage: 'ml.feature',
    model: () => Bucketizer,
  };

  protected async train(dataset: DataFrame, options?: JobOptions): Promise<Bucketizer> {
    const { numBuckets, numBucketsArray, relativeError, ...shared } = this.params;
    const pairs = columnPairs(this.kind, shared);
    if (numBucketsArray && numBucketsArray.length !== shared.inputCols?.length) {
      throw invalidParameter(
        "QuantileDiscretizer's numBucketsArray needs as many inputCols. Give a number for each.",
      );
    }
    const names = pairs.map(({ input }) => input);
    for (const name of names) inputColumn(this.kind, dataset, name, 'numbers');
    checkNewColumns(
      this.kind,
      dataset,
      pairs.map(({ output }) => output),
    );
    const wanted = names.map((_, i) => sharesFor(numBucketsArray?.[i] ?? numBuckets));
    const shares = [...new Set(wanted.flat())];
    const found = await approxQuantiles(dataset, names, shares, relativeError, options);
    const splitsArray = found.map((quantiles, i): Splits => {
      if (quantiles.length === 0) throw emptyData(this.kind);
      const byShare = new Map(shares.map((share, at) => [share, quantiles[at]]));
      const edges = wanted[i].map((share) => byShare.get(share) as number);
      return [...new Set([-Infinity, ...edges, Infinity])];
    });
    return new Bucketizer(
      shared.inputCols ? { ...shared, splitsArray } : { ...shared, splits: splitsArray[0] },
    );
  }
}
