import { compressionRegistry, CompressionType, tableFromIPC } from 'apache-arrow';
import { decompress as decompressZstd } from 'fzstd';
import { decompress as decompressLz4 } from 'lz4js';
import { loadedExtras } from './extras.ts';

const LZ4_BLOCK_CHECKSUMS = 0x10;
const LZ4_CONTENT_SIZE = 0x08;

/** The library looks for a block's checksum on the wrong side of it, so those are taken out. */
function withoutBlockChecksums(frame: Uint8Array): Uint8Array {
  if (!(frame[4] & LZ4_BLOCK_CHECKSUMS)) return frame;
  const view = new DataView(frame.buffer, frame.byteOffset, frame.length);
  const bare = new Uint8Array(frame.length);
  let from = frame[4] & LZ4_CONTENT_SIZE ? 15 : 7;
  let to = from;
  bare.set(frame.subarray(0, from));
  bare[4] &= ~LZ4_BLOCK_CHECKSUMS;
  while (view.getUint32(from, true) !== 0) {
    const length = 4 + (view.getUint32(from, true) & 0x7fffffff);
    bare.set(frame.subarray(from, from + length), to);
    from += length + 4;
    to += length;
  }
  return bare;
}

/** Typed arrays are laid over the result, which must therefore start at a multiple of 8. */
const aligned = (bytes: Uint8Array): Uint8Array => (bytes.byteOffset % 8 ? bytes.slice() : bytes);

// pandas compresses a Feather file unless it is told not to.
compressionRegistry.set(CompressionType.LZ4_FRAME, {
  decode: (bytes) => decompressLz4(withoutBlockChecksums(bytes)),
});
compressionRegistry.set(CompressionType.ZSTD, {
  decode: (bytes) => aligned(decompressZstd(bytes)),
});

export const library = { tableFromIPC };

loadedExtras().arrow = library;
