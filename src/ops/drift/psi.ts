import { checkWhole, invalidArgument } from '../../common/arguments.ts';
import { PercikError } from '../../common/errors.ts';
import { checkJobOptions } from '../../common/job-options.ts';
import type { JobOptions } from '../../common/job-options.ts';
import { DataFrame } from '../../engine/api/dataframe.ts';
import { describeJs } from '../../engine/types/values/from-js.ts';
import {
  categoryCounts,
  evenCounts,
  evenEdges,
  extentOf,
  quantileCounts,
  ranksOf,
  tally,
} from './compare.ts';
import { stabilityIndex } from './measures.ts';

export interface PsiOptions extends JobOptions {
  /** By default 10. */
  readonly buckets?: number;
  /** Of equal width over the reference's range, which is the default, or at its quantiles. */
  readonly bucketType?: 'width' | 'quantile';
}

export const MOST_BUCKETS = 200;

export function checkTables(caller: string, ...tables: readonly unknown[]): void {
  const stray = tables.findIndex((table) => !(table instanceof DataFrame));
  if (stray >= 0)
    throw invalidArgument(
      `${caller} takes ${tables.length > 1 ? 'two DataFrames' : 'a DataFrame'} first, but got ${describeJs(tables[stray])}. Await the reader.`,
    );
}

/**
 * The population stability index of one column; above 0.1 is taken as drift. Missing values are left
 * out, and with buckets of equal width so are values outside the reference's range.
 */
export async function psi(
  reference: DataFrame,
  current: DataFrame,
  column: string,
  options: PsiOptions = {},
): Promise<number> {
  checkTables('ops.psi', reference, current);
  checkJobOptions('ops.psi', options, ['buckets', 'bucketType']);
  const { buckets = 10, bucketType = 'width', ...live } = options;
  checkWhole('buckets', buckets, 2, MOST_BUCKETS);
  if (!['width', 'quantile'].includes(bucketType))
    throw invalidArgument(
      `bucketType cannot be ${describeJs(bucketType)}. Give "width" or "quantile".`,
    );
  const { kind, counts } = tally([reference, current], column);
  try {
    const extent = await extentOf(counts.cache(), live);
    if (extent.present.includes(0))
      throw new PercikError(
        'EMPTY_DATA',
        `"${column}" has no values in the ${extent.present[0] === 0 ? 'reference' : 'current'} table, so it has no PSI. ops.driftReport covers missing values too.`,
      );
    const quietly = { signal: live.signal };
    if (kind === 'category')
      return stabilityIndex(...(await categoryCounts(counts, extent, quietly)).counts);
    if (bucketType === 'quantile')
      return stabilityIndex(
        ...(await quantileCounts(
          counts,
          (await ranksOf(counts, extent, buckets, quietly)).edges,
          quietly,
        )),
      );
    const edges = evenEdges(extent, buckets);
    return stabilityIndex(...(await evenCounts(counts, edges, quietly)), edges[1] - edges[0] || 1);
  } finally {
    counts.unpersist();
  }
}
