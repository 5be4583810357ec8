import { valuesOf } from '../../columns/read.ts';
import { containsMap, containsType } from '../../types/data-type.ts';
import type { Encoder, WriteOptions } from '../encoder.ts';
import { EXACT_MAPS, EXACT_WIDTHS, needsExactWidth } from '../exact-widths.ts';
import { checkCompression } from '../write-options.ts';
import { converterOf, recordWriting, writingOf } from './write-types.ts';
import { SPARK_SCHEMA } from './intervals.ts';

const ROW_GROUP_ROWS = 128 * 1024;

const CODECS = {
  snappy: { name: 'SNAPPY', ending: '.snappy' },
  gzip: { name: 'GZIP', ending: '.gz' },
  none: { name: 'UNCOMPRESSED', ending: '' },
} as const;

function codecOf({ compression = 'snappy' }: WriteOptions): (typeof CODECS)[keyof typeof CODECS] {
  return CODECS[compression as keyof typeof CODECS];
}

/** Spark stores a few models with the vectors and matrices of its older API, and opens no others. */
function withOldVectors(sparkSchema: string): string {
  return sparkSchema.replaceAll('.ml.linalg.', '.mllib.linalg.');
}

export const parquetEncoder: Encoder = {
  name: 'parquet',
  options: ['compression'],
  extension: (options) => `${codecOf(options).ending}.parquet`,
  check: (_, options) => checkCompression(options, Object.keys(CODECS)),
  async encode({ columns }, schema, options, task) {
    const { parquetWriteBuffer, gzipSync } = await task.extra('parquet');
    const row = recordWriting(schema);
    const sparkSchema = JSON.stringify(row.sparkType);
    const hasNarrow = schema.some(({ type }) => containsType(type, needsExactWidth));
    const hasMap = schema.some(({ type }) => containsMap(type));
    const buffer = parquetWriteBuffer({
      schema: [{ name: 'root', ...row.element }, ...row.descendants],
      columnData: schema.map(({ name, type }, i) => ({
        name,
        data: valuesOf(columns[i]).map(converterOf(writingOf(type))),
      })),
      codec: codecOf(options).name,
      compressors: { GZIP: (bytes) => gzipSync(bytes, { mtime: 0 }) },
      rowGroupSize: ROW_GROUP_ROWS,
      kvMetadata: [
        {
          key: SPARK_SCHEMA,
          value: options.hasOldVectors ? withOldVectors(sparkSchema) : sparkSchema,
        },
        ...(hasNarrow ? [{ key: EXACT_WIDTHS, value: 'true' }] : []),
        ...(hasMap ? [{ key: EXACT_MAPS, value: 'true' }] : []),
      ],
    });
    return new Blob([buffer]);
  },
};
