function scramble(block: number): number {
  const k = Math.imul(block, 0xcc9e2d51);
  return Math.imul((k << 15) | (k >>> 17), 0x1b873593);
}

function absorb(hash: number, block: number): number {
  const h = hash ^ scramble(block);
  return (Math.imul((h << 13) | (h >>> 19), 5) + 0xe6546b64) | 0;
}

function finish(hash: number, byteLength: number): number {
  let h = hash ^ byteLength;
  h = Math.imul(h ^ (h >>> 16), 0x85ebca6b);
  h = Math.imul(h ^ (h >>> 13), 0xc2b2ae35);
  return h ^ (h >>> 16);
}

/** MurmurHash3 x86_32 of four little-endian bytes. */
export function hashInt(value: number, seed: number): number {
  return finish(absorb(seed, value), 4);
}

/** MurmurHash3 x86_32 of eight little-endian bytes. */
export function hashLong(low: number, high: number, seed: number): number {
  return finish(absorb(absorb(seed, low), high), 8);
}

/** Takes in the whole blocks, and leaves up to three bytes. */
function absorbBlocks(bytes: Uint8Array, start: number, end: number, seed: number): number {
  let hash = seed;
  for (let at = start; at + 4 <= end; at += 4) {
    const block = bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24);
    hash = absorb(hash, block);
  }
  return hash;
}

/** MurmurHash3 x86_32. */
export function hashBytes(bytes: Uint8Array, start: number, end: number, seed: number): number {
  let tail = 0;
  for (let at = end - 1; at >= end - ((end - start) & 3); at--) tail = (tail << 8) | bytes[at];
  return finish(absorbBlocks(bytes, start, end, seed) ^ scramble(tail), end - start);
}

/** Spark SQL's variant for text, which mixes each trailing byte, signed, as a block of its own. */
export function hashSqlBytes(bytes: Uint8Array, start: number, end: number, seed: number): number {
  let hash = absorbBlocks(bytes, start, end, seed);
  for (let at = end - ((end - start) & 3); at < end; at++)
    hash = absorb(hash, (bytes[at] << 24) >> 24);
  return finish(hash, end - start);
}
