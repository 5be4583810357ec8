import { compressionRegistry, CompressionType, tableFromIPC } from 'apache-arrow';
import { decompress as decompressZstd } from 'fzstd';
import { decompress as decompressLz4 } from 'lz4js';
import { loadedExtras } from './extras.ts';

// pandas compresses a Feather file unless it is told not to.
compressionRegistry.set(CompressionType.LZ4_FRAME, { decode: decompressLz4 });
compressionRegistry.set(CompressionType.ZSTD, { decode: (bytes) => decompressZstd(bytes) });

export const library = { tableFromIPC };

loadedExtras().arrow = library;
