import { grown } from '../../columns/dictionary.ts';
import { unfilled } from '../../columns/scratch.ts';
import { SPACE, TAB } from '../csv/dialect.ts';
import type { Dialect } from '../csv/dialect.ts';
import { PlainRecords } from '../csv/plain-records.ts';
import { FIELDS, SHAPE_SIZE, START } from '../csv/records.ts';
import type { Records } from '../csv/records.ts';
import { markAfter } from '../csv/tokenize.ts';
import type { Extent } from '../csv/tokenize.ts';
import { LIMITS } from '../limits.ts';
import { CR, LF, nextLine } from '../splits.ts';
import { SparkQuotes } from './csv-quotes.ts';

/** Of each shape, only the start and the number of fields are known. */
export interface SparkRecords extends Pick<
  Records,
  'length' | 'bounds' | 'shapes' | 'next' | 'isTooLarge'
> {
  readonly quotes: Pick<SparkQuotes, 'strays' | 'unclosed'>;
}

/** A line that starts with a blank may be all blanks, which the kernel would take for a row. */
const BLANK_LEADS = Uint8Array.from({ length: 256 }, (_, byte) =>
  Number(byte === SPACE || byte === TAB),
);

function isSkipped(bytes: Uint8Array, start: number, { comment, multiLine }: Dialect): boolean {
  let at = start;
  while (!multiLine && bytes[at] <= SPACE && bytes[at] !== LF && bytes[at] !== CR) at++;
  return bytes[start] === comment || at >= bytes.length || bytes[at] === LF || bytes[at] === CR;
}

/** Cuts one record, and gives the position of the line end after it. */
function cutRecord(
  bytes: Uint8Array,
  view: DataView,
  { separator, quote, trimsStart, trimsEnd }: Dialect,
  quotes: SparkQuotes,
  { bounds, shapes, length }: Pick<Records, 'bounds' | 'shapes' | 'length'>,
  width: number,
): number {
  const lead = separator[0];
  const leads = Math.imul(lead, 0x01010101);
  const isOneByte = separator.length === 1;
  const base = 2 * width * length;
  let at = shapes[length * SHAPE_SIZE + START];
  let fields = 0;
  for (; ; at += separator.length) {
    while (trimsStart && bytes[at] <= SPACE && !quotes.endsField(at)) at++;
    let from = at;
    let to: number;
    if (bytes[at] === quote) {
      quotes.read(at);
      from = quotes.start;
      to = quotes.end;
      at = quotes.next;
    } else {
      at = markAfter(view, at, leads);
      while (!(isOneByte && bytes[at] === lead) && !quotes.endsField(at))
        at = markAfter(view, at + 1, leads);
      to = at;
      while (trimsEnd && to > from && bytes[to - 1] <= SPACE) to--;
    }
    if (fields < width) {
      bounds[base + 2 * fields] = from;
      bounds[base + 2 * fields + 1] = to;
    }
    fields++;
    if (at >= bytes.length || bytes[at] === LF || bytes[at] === CR) break;
  }
  if (fields < width) bounds.fill(0, base + 2 * fields, base + 2 * width);
  shapes[length * SHAPE_SIZE + FIELDS] = fields;
  return at;
}

/** Finds the fields of each record as Spark does, skipping blank lines and comments. It changes `bytes`. */
export function sparkRecords(bytes: Uint8Array, dialect: Dialect, extent: Extent): SparkRecords {
  const { start, width, mostRecords = Infinity } = extent;
  const last = Math.min(extent.last, bytes.length - 1);
  const quotes = new SparkQuotes(bytes, dialect);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const most = Math.floor(LIMITS.cells / width);
  const plain = extent.mostRecords
    ? undefined
    : PlainRecords.open(bytes, dialect, width, last, BLANK_LEADS);
  let capacity = 64;
  const records: { bounds: Int32Array; shapes: Int32Array; length: number } = {
    bounds: new Int32Array(capacity * 2 * width),
    shapes: new Int32Array(capacity * SHAPE_SIZE),
    length: 0,
  };
  let at = start;
  try {
    while (at <= last && records.length < Math.min(mostRecords, most)) {
      if (records.length === capacity) {
        const expected = Math.ceil((1.05 * capacity * (last - start)) / (at - start));
        capacity = Math.min(Math.max(expected, Math.ceil(capacity * 1.3)), most);
        records.bounds = grown(records.bounds, unfilled(Int32Array, capacity * 2 * width));
        records.shapes = grown(records.shapes, unfilled(Int32Array, capacity * SHAPE_SIZE));
      }
      if (plain && at >= plain.resumesAt) {
        records.length += plain.cut(at, 0, records.bounds, records.shapes, records.length);
        at = plain.next;
        if (at > last || records.length === capacity) continue;
      }
      if (!isSkipped(bytes, at, dialect)) {
        records.shapes[records.length * SHAPE_SIZE + START] = at;
        at = cutRecord(bytes, view, dialect, quotes, records, width);
        records.length++;
      }
      at = nextLine(bytes, at);
    }
  } finally {
    plain?.close();
  }
  return {
    ...records,
    bounds: records.bounds.subarray(0, records.length * 2 * width),
    next: at,
    quotes: { strays: quotes.strays, unclosed: quotes.unclosed },
    isTooLarge: at <= last && records.length >= most,
  };
}
