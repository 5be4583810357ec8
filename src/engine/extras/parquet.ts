import { parquetMetadataAsync, parquetRead, parquetSchema } from 'hyparquet';
import {
  decompressBrotli,
  decompressGzip,
  decompressLz4,
  decompressLz4Raw,
  decompressZstd,
} from 'hyparquet-compressors';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { loadedExtras } from './extras.ts';

// Snappy is built into hyparquet.
const compressors = {
  GZIP: decompressGzip,
  BROTLI: decompressBrotli,
  ZSTD: (input: Uint8Array) => decompressZstd(input),
  LZ4: decompressLz4,
  LZ4_RAW: decompressLz4Raw,
};

export const library = {
  parquetMetadataAsync,
  parquetRead,
  parquetSchema,
  parquetWriteBuffer,
  compressors,
};

loadedExtras().parquet = library;
