import { grown } from '../../columns/dictionary.ts';
import { unfilled } from '../../columns/scratch.ts';
import { LIMITS } from '../limits.ts';
import { CR, LF, nextLine } from '../splits.ts';
import { NONE, SPACE, TAB } from './dialect.ts';
import type { Dialect } from './dialect.ts';
import { PlainRecords } from './plain-records.ts';
import { QuotedFields } from './quoted-field.ts';
import { FIELDS, FILLED, LINE, SHAPE_SIZE, START } from './records.ts';
import type { Records } from './records.ts';

/** Takes out lines that are no records. It is asked about few, so that the others cost nothing. */
export interface LineFilter {
  /** It is asked about a line whose first byte is 1 here, and about all from a position on. */
  readonly leads: Uint8Array;
  readonly from: number;
  takes(start: number, line: number): boolean;
}

const NO_FILTER: LineFilter = { leads: new Uint8Array(256), from: Infinity, takes: () => false };

export interface Extent {
  readonly start: number;
  /** The last position at which a record may start. */
  readonly last: number;
  readonly width: number;
  readonly mostRecords?: number;
  readonly filter?: LineFilter;
}

const ONES = 0x01010101;
const HIGH_BITS = 0x80808080 | 0;
const LINE_MARKS = (CR + 1) * ONES;

/**
 * The first separator, or byte as low as a line end, from a position on; it tests four bytes at once.
 * Within the last three bytes it may stop short of one.
 */
export function markAfter(view: DataView, start: number, separators: number): number {
  let at = start;
  for (const last = view.byteLength - 4; at <= last; at += 4) {
    const word = view.getInt32(at, true);
    const other = word ^ separators;
    const marks =
      ((((other - ONES) | 0) & ~other) | (((word - LINE_MARKS) | 0) & ~word)) & HIGH_BITS;
    if (marks !== 0) return at + ((31 - Math.clz32(marks & -marks)) >> 3);
  }
  return at;
}

/** Finds the fields of each record, skipping blank lines and comments. It changes `bytes`. */
export function tokenize(bytes: Uint8Array, dialect: Dialect, extent: Extent): Records {
  const { width, filter = NO_FILTER } = extent;
  const last = Math.min(extent.last, filter.from - 1, bytes.length);
  const plain = extent.mostRecords
    ? undefined
    : PlainRecords.open(bytes, dialect, width, last, filter.leads);
  try {
    return cutRecords(bytes, dialect, extent, plain);
  } finally {
    plain?.close();
  }
}

function cutRecords(
  bytes: Uint8Array,
  dialect: Dialect,
  { start, last, width, mostRecords = Infinity, filter = NO_FILTER }: Extent,
  plain: PlainRecords | undefined,
): Records {
  const { separator, byBlanks, quote, comment, trimsStart, trimsEnd } = dialect;
  const size = bytes.length;
  const lead = byBlanks ? SPACE : separator.length > 0 ? separator[0] : NONE;
  const isOneByte = separator.length === 1 && !byBlanks;
  // Padding is a space, or a tab where that is not the separator.
  const padding = lead === SPACE && !byBlanks ? NONE : SPACE;
  const otherPadding = lead === TAB ? NONE : TAB;
  const [view, leads] = [new DataView(bytes.buffer, bytes.byteOffset, size), Math.imul(lead, ONES)];
  const quotes = new QuotedFields(bytes, dialect);
  const repairedLines: number[] = [];
  const suspects = filter.leads;
  const suspectFrom = Math.min(filter.from, size);
  let capacity = 64;
  let bounds: Int32Array = new Int32Array(capacity * 2 * width);
  let shapes: Int32Array = new Int32Array(capacity * SHAPE_SIZE);
  let length = 0;
  let line = 0;
  let at = start;
  let isTooLarge = false;

  while (at <= last && at < size && length < mostRecords) {
    if (plain && at >= plain.resumesAt && at < suspectFrom && length < capacity) {
      const count = plain.cut(at, line, bounds, shapes, length);
      at = plain.next;
      length += count;
      line += count;
      if (at > last || at >= size) break;
    }
    let text = at;
    while (text < size && (bytes[text] === padding || bytes[text] === otherPadding)) text++;
    const isSkipped =
      text === size || bytes[text] === LF || bytes[text] === CR || bytes[text] === comment;
    if (isSkipped || ((suspects[bytes[at]] === 1 || at >= suspectFrom) && filter.takes(at, line))) {
      at = nextLine(bytes, text);
      line++;
      continue;
    }
    if (length === capacity) {
      const expected = Math.ceil((1.05 * length * (Math.min(last, size) - start)) / (at - start));
      capacity = Math.min(
        Math.max(expected, Math.ceil(length * 1.3)),
        mostRecords,
        Math.floor(LIMITS.cells / width),
      );
      if ((isTooLarge = capacity <= length)) break;
      bounds = grown(bounds, unfilled(Int32Array, capacity * 2 * width));
      shapes = grown(shapes, unfilled(Int32Array, capacity * SHAPE_SIZE));
    }
    const shape = length * SHAPE_SIZE;
    const base = length++ * 2 * width;
    shapes[shape + START] = at;
    shapes[shape + LINE] = line;
    let fields = 0;
    let filled = 0;
    if (byBlanks) at = text;

    // Most fields are bare, and end at a separator. Those are cut here, with the fewest tests.
    for (; isOneByte && fields < width - 1 && at < size; at++) {
      const first = bytes[at];
      if (first === quote || (first <= SPACE && first !== lead)) break;
      const end = markAfter(view, at, leads);
      if (bytes[end] !== lead || (trimsEnd && bytes[end - 1] <= SPACE)) break;
      bounds[base + 2 * fields] = at;
      bounds[base + 2 * fields++ + 1] = end;
      if (end > at) filled = fields;
      at = end;
    }

    for (;;) {
      let from = at;
      let to = -1;
      let first = at < size ? bytes[at] : LF;
      if (first <= SPACE) {
        while (at < size && (bytes[at] === padding || bytes[at] === otherPadding)) at++;
        first = at < size ? bytes[at] : LF;
        if (trimsStart) from = at;
      }
      if (first === quote) {
        if (quotes.read(at)) {
          from = at + 1;
          to = quotes.end;
          at = quotes.next;
          line += quotes.lineBreaks;
        }
        if (quotes.isRepaired && repairedLines.at(-1) !== line) repairedLines.push(line);
      }
      if (to < 0) {
        if (isOneByte) at = markAfter(view, at, leads);
        for (; at < size; at++) {
          const byte = bytes[at];
          if (byte === lead && (isOneByte || quotes.isSeparatorAt(at))) break;
          if (byte <= CR && (byte === LF || byte === CR || (byte === TAB && byBlanks))) break;
        }
        to = at;
        while (trimsEnd && to > from && (bytes[to - 1] === SPACE || bytes[to - 1] === TAB)) to--;
      }
      if (fields < width) {
        bounds[base + 2 * fields] = from;
        bounds[base + 2 * fields + 1] = to;
      }
      fields++;
      if (to > from) filled = fields;
      while (byBlanks && at < size && (bytes[at] === SPACE || bytes[at] === TAB)) at++;
      if (at >= size || bytes[at] === LF || bytes[at] === CR) break;
      if (!byBlanks) at += separator.length;
    }
    if (fields < width) bounds.fill(0, base + 2 * fields, base + 2 * width);
    shapes[shape + FIELDS] = fields;
    shapes[shape + FILLED] = filled;
    at = nextLine(bytes, at);
    line++;
  }
  const { doubled, backslashed, ranOut } = quotes;
  return {
    length,
    bounds: bounds.subarray(0, length * 2 * width),
    shapes,
    next: at,
    lines: line,
    repairedLines,
    quotes: { doubled, backslashed, ranOut },
    isTooLarge,
  };
}
