// Cuts the plain lines of a CSV file into fields, looking at 64 bytes at once. Any other line is left
// to `formats/csv/tokenize.ts`, which documents the bounds and shapes.

const LF: u32 = 10;
const CR: u32 = 13;
const SPACE: u32 = 32;

function marksOf16(address: usize, separators: v128, quotes: v128): u64 {
  const bytes = v128.load(address);
  const special = v128.or(i8x16.eq(bytes, separators), i8x16.eq(bytes, quotes));
  return i8x16.bitmask(v128.or(special, i8x16.le_u(bytes, i8x16.splat(CR as i8)))) as u64;
}

/** A bit for each of 64 bytes that is a separator, a quote or as low as a line end. */
function marksOf64(address: usize, separators: v128, quotes: v128): u64 {
  return (
    marksOf16(address, separators, quotes) |
    (marksOf16(address + 16, separators, quotes) << 16) |
    (marksOf16(address + 32, separators, quotes) << 32) |
    (marksOf16(address + 48, separators, quotes) << 48)
  );
}

/** The first quote from an address on. It is `end` if an escape or a line end comes before one. */
function closingQuote(from: usize, end: usize, quote: u32, escape: u32): usize {
  for (let at = from; at < end; at++) {
    const byte: u32 = load<u8>(at);
    if (byte === quote) return at;
    if (byte === escape || byte <= CR) break;
  }
  return end;
}

/**
 * Cuts up to `most` records from `size` bytes of text, and returns their count. It stops before a line
 * that starts after `last` or with a byte that is 1 in `stops`, or that is not plain: whole, of `width`
 * fields, with no padding and no escape. One more shape tells where that line starts.
 * Positions count from `origin` and lines from `line`. It reads up to 64 bytes past the text.
 */
export function cutRecords(
  text: usize,
  size: usize,
  last: usize,
  origin: usize,
  line: u32,
  most: u32,
  width: u32,
  separator: u32,
  quote: u32,
  escape: u32,
  stops: usize,
  bounds: usize,
  shapes: usize,
): u32 {
  const separators = i8x16.splat(separator as i8);
  const quotes = i8x16.splat(quote as i8);
  // One byte is kept back, to look past a CR.
  const end = text + size - 1;
  const shift = origin - text;
  let block = text;
  let marks = marksOf64(block, separators, quotes);
  let start = text;
  let count: u32 = 0;
  for (; ; count++, shapes += 16) {
    store<u32>(shapes, start + shift);
    if (count === most || start - text > last || load<u8>(stops + load<u8>(start))) break;
    let filled: u32 = 0;
    for (let field: u32 = 1; field <= width; field++, bounds += 8) {
      while (marks === 0) {
        block += 64;
        if (block >= end) return count;
        marks = marksOf64(block, separators, quotes);
      }
      let mark = block + (ctz(marks) as usize);
      marks &= marks - 1;
      let to = mark;
      if ((load<u8>(mark) as u32) === quote && mark === start) {
        to = closingQuote(++start, end, quote, escape);
        mark = to + 1;
        block = mark + 1;
        if (mark >= end) return count;
        marks = marksOf64(block, separators, quotes);
      } else {
        const edge = min<u32>(load<u8>(start), load<u8>(to - 1));
        if (mark >= end || (edge <= SPACE && to > start)) return count;
      }
      store<u32>(bounds, start + shift);
      store<u32>(bounds, to + shift, 4);
      filled = select<u32>(field, filled, to > start);
      start = mark + 1;
      const byte: u32 = load<u8>(mark);
      if (field < width) {
        if (byte !== separator) return count;
      } else if (byte !== LF) {
        if (byte !== CR || load<u8>(start) !== LF) return count;
        // The search starts anew, to pass over the LF.
        block = ++start;
        marks = marksOf64(block, separators, quotes);
      }
    }
    store<u32>(shapes, line + count, 4);
    store<u32>(shapes, width, 8);
    store<u32>(shapes, filled, 12);
  }
  return count;
}
