// Rows flow through a task in pieces. Every operator gives at least one, so that even no rows have types.
import { formatBytes } from '../../../common/bytes.ts';
import { PercikError } from '../../../common/errors.ts';
import type { Batch, ColumnData } from '../../columns/column.ts';
import { concatBatches } from '../../columns/concat.ts';
import { isListView, meanRowBytes } from '../../columns/lists.ts';
import { Frame } from '../../expressions/frame.ts';

export type Pieces = Iterable<Frame>;

/** About what a piece takes, where an operator makes more rows than it gets. */
const PIECE_BYTES = 2 * 2 ** 20;
/** The most that a task may hold of one partition. */
const MOST_HELD_BYTES = 2 ** 30;

/** What a copy of one row takes. Text and arrays are shared between copies. */
function bytesPerRow(column: ColumnData): number {
  if (column.layout === 'vector') return 8 + (8 * column.values.length) / (column.length || 1);
  if (column.layout !== 'struct') return 8;
  return column.children.reduce((sum, child) => sum + bytesPerRow(child), 0);
}

/** The rows in a piece, given the columns that are repeated. A batch that does not grow is never cut. */
export function pieceRows(frame: Frame, repeated: readonly ColumnData[]): number {
  const width = repeated.reduce((sum, column) => sum + bytesPerRow(column), 8);
  return Math.max(frame.length, Math.ceil(PIECE_BYTES / width));
}

/** Batches that an operator has to hold at once. */
export class HeldBatches {
  rows = 0;
  #batches: Batch[] = [];
  #bytes = 0;

  add(batch: Batch): void {
    // The first batch may be of any size, since it is in memory already.
    if (this.#batches.push(batch) > 1) this.#bytes += ownBytes(batch);
    this.rows += batch.length;
    if (this.#bytes > MOST_HELD_BYTES) throw partitionTooLarge();
  }

  get count(): number {
    return this.#batches.length;
  }

  /** Gives all as one batch, and then holds nothing. */
  drain(): Batch {
    const whole = concatBatches(this.#batches);
    this.#batches = [];
    this.rows = 0;
    this.#bytes = 0;
    return whole;
  }
}

/** Without the dictionaries and elements that pieces of one partition share. */
function ownBytes({ columns, length }: Batch): number {
  const width = (column: ColumnData): number =>
    column.layout === 'list' && !isListView(column) ? meanRowBytes(column) : bytesPerRow(column);
  return columns.reduce((sum, column) => sum + length * width(column), 0);
}

function partitionTooLarge(): PercikError {
  return new PercikError(
    'LIMIT_EXCEEDED',
    `One partition has grown past ${formatBytes(MOST_HELD_BYTES)}, so the job was stopped before the tab could run out of memory. ` +
      `A join or an explode makes that many rows. Check the join's condition, aggregate or limit the result, or repartition the input first.`,
  );
}

export function wholeBatch(pieces: Pieces, ids: readonly number[]): Batch {
  const held = new HeldBatches();
  for (const piece of pieces) held.add(piece.batch(ids));
  return held.drain();
}

/** A batch as a frame of the same task as `like`. */
export function frameLike(like: Frame, batch: Batch, ids: readonly number[]): Frame {
  return Frame.of(batch, { ids, ansi: like.ansi }, like.partition);
}

/** All the rows as one piece. If they come as one, nothing is copied. */
export function wholeFrame(pieces: Pieces, ids: readonly number[]): Frame {
  return fold(pieces, ids, (whole) => whole, Infinity);
}

/**
 * Holds the pieces, and lets `shrink` reduce them whenever they have doubled and number `leastRows`.
 * The rows that it gives at the end have not all been through `shrink`.
 */
export function fold(
  pieces: Pieces,
  ids: readonly number[],
  shrink: (frame: Frame) => Frame,
  leastRows = 2 ** 16,
): Frame {
  const held = new HeldBatches();
  let first: Frame | undefined;
  let shrunkRows = 0;
  for (const piece of pieces) {
    if (!first) {
      first = piece;
      continue;
    }
    if (held.count === 0) held.add(first.batch(ids));
    held.add(piece.batch(ids));
    if (held.rows < Math.max(2 * shrunkRows, leastRows)) continue;
    held.add(shrink(frameLike(piece, held.drain(), ids)).batch(ids));
    shrunkRows = held.rows;
  }
  return held.count === 0 ? (first as Frame) : frameLike(first as Frame, held.drain(), ids);
}
