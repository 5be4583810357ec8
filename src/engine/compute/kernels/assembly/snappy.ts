// Snappy's decompression. It is a module of its own, which comes with the Parquet library.

export function heapStart(): usize {
  return __heap_base;
}

/**
 * Whether the `size` bytes at `input` gave exactly `length` bytes at `output`. It copies in whole
 * words, and so may read or write up to 64 bytes past either.
 */
export function decompress(input: usize, size: usize, output: usize, length: usize): bool {
  const inputEnd = input + size;
  const outputEnd = output + length;
  let from = input;
  let to = output;
  // The text starts with its length, seven bits to a byte.
  while (from < inputEnd && load<u8>(from) >= 0x80) from++;
  from++;
  while (from < inputEnd) {
    const tag: usize = load<u8>(from);
    const following: usize = load<u32>(from, 1);
    const kind = tag & 3;
    let count = (tag >> 2) + 1;
    if (kind == 0) {
      from++;
      if (count > 60) {
        const bytes = count - 60;
        count = (following & ((0xffffffff as usize) >> (32 - 8 * bytes))) + 1;
        from += bytes;
      }
      if (from > inputEnd || count > inputEnd - from || count > outputEnd - to) return false;
      if (count <= 16) v128.store(to, v128.load(from));
      else memory.copy(to, from, count);
      from += count;
    } else {
      const isNear = kind == 1;
      count = select<usize>(((tag >> 2) & 7) + 4, count, isNear);
      let distance = select<usize>(
        ((tag >> 5) << 8) | (following & 0xff),
        following & 0xffff,
        isNear,
      );
      from += kind + 1;
      if (kind == 3) {
        distance = following;
        from++;
      }
      // A distance of 0 wraps round, and is refused too.
      if (distance - 1 >= to - output || count > outputEnd - to) return false;
      const source = to - distance;
      if (distance >= 8) {
        store<u64>(to, load<u64>(source));
        if (count > 8) store<u64>(to, load<u64>(source, 8), 8);
        for (let i: usize = 16; i < count; i += 8) store<u64>(to + i, load<u64>(source + i));
      } else {
        for (let i: usize = 0; i < count; i++) store<u8>(to + i, load<u8>(source + i));
      }
    }
    to += count;
  }
  return from == inputEnd && to == outputEnd;
}
