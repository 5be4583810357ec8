import { parquetMetadataAsync, parquetRead, parquetSchema } from 'hyparquet';
import type { CompressionCodec } from 'hyparquet';
import {
  decompressBrotli,
  decompressGzip,
  decompressLz4,
  decompressLz4Raw,
  decompressZstd,
} from 'hyparquet-compressors';
import { parquetHeader } from 'hyparquet/src/column.js';
import { decompressPage } from 'hyparquet/src/datapage.js';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { loadedExtras } from './extras.ts';
import { decompressSnappy } from './snappy.ts';

const compressors = {
  SNAPPY: (input: Uint8Array, length: number) => decompressSnappy(input, length).slice(),
  GZIP: decompressGzip,
  BROTLI: decompressBrotli,
  ZSTD: (input: Uint8Array) => decompressZstd(input),
  LZ4: decompressLz4,
  LZ4_RAW: decompressLz4Raw,
};

const borrowing = { ...compressors, SNAPPY: decompressSnappy };

export const library = {
  /** The page is valid only until the next is decompressed. */
  borrowPage: (stored: Uint8Array, length: number, codec: CompressionCodec) =>
    decompressPage(stored, length, codec, borrowing),
  parquetHeader,
  parquetMetadataAsync,
  parquetRead,
  parquetSchema,
  parquetWriteBuffer,
  compressors,
};

loadedExtras().parquet = library;
