import { gzipSync } from 'fflate';
import { parquetMetadataAsync, parquetRead, parquetSchema, snappyUncompress } from 'hyparquet';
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
import { snappyUncompressor } from 'hysnappy';
import { loadedExtras } from './extras.ts';

let unsnap: ReturnType<typeof snappyUncompressor> | undefined;

const compressors = {
  SNAPPY(input: Uint8Array, length: number): Uint8Array {
    try {
      return (unsnap ??= snappyUncompressor())(input, length);
    } catch {
      // Where WebAssembly is refused; and for a damaged page, of which this one says more.
      const output = new Uint8Array(length);
      snappyUncompress(input, output);
      return output;
    }
  },
  GZIP: decompressGzip,
  BROTLI: decompressBrotli,
  ZSTD: (input: Uint8Array) => decompressZstd(input),
  LZ4: decompressLz4,
  LZ4_RAW: decompressLz4Raw,
};

export const library = {
  decompressPage,
  gzipSync,
  parquetHeader,
  parquetMetadataAsync,
  parquetRead,
  parquetSchema,
  parquetWriteBuffer,
  compressors,
};

loadedExtras().parquet = library;
