import type { FileMetaData, Statistics } from 'hyparquet';
import type { ColumnStatistics, TableStatistics } from '../../logical/statistics/statistics.ts';
import { isDecimal } from '../../types/data-type.ts';
import type { StructField } from '../../types/data-type.ts';

type RowGroups = FileMetaData['row_groups'];

/** A count of distinct values is for one row group. If it is this small, the others share them. */
const FEW_VALUES_SHARE = 0.1;

/** Nothing, unless every chunk has the figure. */
function figures(chunks: readonly Statistics[], name: keyof Statistics): number[] | undefined {
  const found = chunks.map(({ [name]: figure }) =>
    typeof figure === 'number' || typeof figure === 'bigint' ? Number(figure) : NaN,
  );
  return found.length > 0 && found.every(Number.isFinite) ? found : undefined;
}

function describeColumn(chunks: readonly Statistics[], groupRows: number): ColumnStatistics {
  const distinct = figures(chunks, 'distinct_count')?.reduce((a, b) => Math.max(a, b));
  const holdsForAll = chunks.length === 1 || (distinct ?? 0) < groupRows * FEW_VALUES_SHARE;
  return {
    distinct: holdsForAll ? distinct : undefined,
    nulls: figures(chunks, 'null_count')?.reduce((a, b) => a + b),
    least: figures(chunks, 'min_value')?.reduce((a, b) => Math.min(a, b)),
    most: figures(chunks, 'max_value')?.reduce((a, b) => Math.max(a, b)),
  };
}

/** What the files' metadata says of the table. */
export function statisticsOf(groups: RowGroups, schema: readonly StructField[]): TableStatistics {
  const rows = groups.reduce((sum, group) => sum + Number(group.num_rows), 0);
  const chunksByName = new Map(schema.map(({ name }) => [name, [] as Statistics[]]));
  for (const { meta_data: chunk } of groups.flatMap(({ columns }) => columns))
    if (chunk) chunksByName.get(chunk.path_in_schema.join())?.push(chunk.statistics ?? {});
  const columns = schema.map(({ name, type }) => {
    const column = describeColumn(chunksByName.get(name) ?? [], rows / groups.length);
    // Whether a decimal's bounds are scaled depends on how it is stored.
    return isDecimal(type) ? { distinct: column.distinct, nulls: column.nulls } : column;
  });
  return { rows, columns };
}
