import type { DataFrame } from '../../engine/api/dataframe.ts';
import type { Batch } from '../../engine/columns/column.ts';
import { concatBatches } from '../../engine/columns/concat.ts';
import { collectRows } from '../../engine/physical/actions.ts';

export const pandasServices = {
  /** All the rows in one batch, since a column's dtype depends on whether any of them is null. */
  wholeBatch: async (table: DataFrame): Promise<Batch> =>
    concatBatches(await table.run(collectRows, {})),
};
