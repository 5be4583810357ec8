import { localSession } from '../engine/api/local-session.ts';
import type { DataFrame } from '../engine/api/dataframe.ts';
import type { Session } from '../engine/api/session.ts';
import type { JobOptions } from '../common/job-options.ts';
import { encodeParts } from '../engine/physical/write/write.ts';

/** For the small tables of stages, which belong to no cluster. */
export function parquetSession(): Session {
  return localSession(
    async () => (await import('../engine/runtime/extras/parquet.ts')).library as never,
  );
}

export function parquetParts(
  table: DataFrame,
  options?: JobOptions,
  hasOldVectors = false,
): Promise<Blob[]> {
  const encoding = {
    format: 'parquet',
    options: { hasOldVectors },
    schema: table.schema,
    partitionBy: [],
  };
  return table.run(encodeParts, encoding, options);
}
