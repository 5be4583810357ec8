import { valuesOf } from '../../columns/read.ts';
import { containsMap, containsType } from '../../types/data-type.ts';
import type { Encoder } from '../encoder.ts';
import { EXACT_MAPS, EXACT_WIDTHS, needsExactWidth } from '../exact-widths.ts';
import { converterOf, recordWriting, writingOf } from './write-types.ts';
import { SPARK_SCHEMA } from './intervals.ts';

const ROW_GROUP_ROWS = 128 * 1024;

export const parquetEncoder: Encoder = {
  name: 'parquet',
  options: [],
  extension: () => '.snappy.parquet',
  async encode({ columns }, schema, _, task) {
    const { parquetWriteBuffer } = await task.extra('parquet');
    const row = recordWriting(schema);
    const hasNarrow = schema.some(({ type }) => containsType(type, needsExactWidth));
    const hasMap = schema.some(({ type }) => containsMap(type));
    const buffer = parquetWriteBuffer({
      schema: [{ name: 'root', ...row.element }, ...row.descendants],
      columnData: schema.map(({ name, type }, i) => ({
        name,
        data: valuesOf(columns[i]).map(converterOf(writingOf(type))),
      })),
      rowGroupSize: ROW_GROUP_ROWS,
      kvMetadata: [
        {
          key: SPARK_SCHEMA,
          value: JSON.stringify(row.sparkType),
        },
        ...(hasNarrow ? [{ key: EXACT_WIDTHS, value: 'true' }] : []),
        ...(hasMap ? [{ key: EXACT_MAPS, value: 'true' }] : []),
      ],
    });
    return new Blob([buffer]);
  },
};
