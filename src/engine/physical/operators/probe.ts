import { constantColumn } from '../../columns/build.ts';
import { numberColumn } from '../../columns/column.ts';
import type { Batch, ColumnData } from '../../columns/column.ts';
import { entryCount, withDistinctDictionary } from '../../columns/dictionary.ts';
import { Lease } from '../../columns/lease.ts';
import { unfilled, withScratch } from '../../columns/scratch.ts';
import { takeOrNull } from '../../columns/take-or-null.ts';
import { gatherInts, rowRange, rowsWhere, takeBatch } from '../../columns/take.ts';
import { JoinTable, rowsFound } from '../../compute/join/join-table.ts';
import type { Pairs } from '../../compute/join/join-table.ts';
import type { Memo } from '../../compute/memo.ts';
import type { Expr } from '../../expressions/expr.ts';
import type { Frame } from '../../expressions/frame.ts';
import { selectRows } from '../../expressions/select-rows.ts';
import { bytesIn } from '../../runtime/measure.ts';
import { defineStep } from '../../runtime/step.ts';
import type { ProbeOperator } from './operator.ts';
import { frameLike, pieceRows } from './pieces.ts';
import type { Pieces } from './pieces.ts';

/** The rows of a join's build side, and the table by which they are found. */
export interface BuildSide extends Memo {
  readonly rows: Batch;
  readonly table: JoinTable;
}

interface BuildKeys {
  readonly positions: readonly number[];
  readonly nullSafe: readonly boolean[];
  readonly isReversed?: boolean;
}

/** Each partition of a side brings a dictionary of its own. Merged now, they need not be for every piece. */
function withMergedDictionary(column: ColumnData): ColumnData {
  const repeats = column.layout === 'bytes' && 2 * entryCount(column.dictionary) < column.length;
  return repeats ? withDistinctDictionary(column) : column;
}

export const buildTable = defineStep(
  'build table',
  (given: Batch, { positions, nullSafe, isReversed }: BuildKeys, { scratch }): BuildSide => {
    const ordered = isReversed ? takeBatch(given, rowRange(0, given.length).reverse()) : given;
    const rows = { length: given.length, columns: ordered.columns.map(withMergedDictionary) };
    const columns = positions.map((position) => rows.columns[position]);
    // A table that many tasks share is made without scratch memory, and is told when it may go.
    const lease = new Lease();
    const table = withScratch(
      scratch ?? lease,
      () => new JoinTable({ length: rows.length, columns }, nullSafe),
    );
    const bytes = bytesIn(rows) + Math.max(table.bytes, lease.bytes);
    return { rows, table, bytes, release: () => lease.close() };
  },
);

/** Probes one build table with the pieces of one partition. */
class Probe {
  constructor(
    private readonly operator: ProbeOperator,
    private readonly build: BuildSide,
  ) {}

  /** Without the rows that a screen shows to have no match. The screen that has lately dropped most goes first. */
  screened(piece: Frame): Frame {
    const { keys } = this.operator;
    const screens = this.build.table.screens
      .flatMap((screen, i) => (screen ? { screen, key: keys[i] } : []))
      .sort((a, b) => a.screen.passRate - b.screen.passRate);
    return screens.reduce((frame, { screen, key }) => {
      if (key.kind !== 'field') return frame;
      const { column, rows } = frame.view(key.id);
      const passed = screen.passing(column, rows);
      return passed ? frame.subset(passed) : frame;
    }, piece);
  }

  /** For a semi, anti or mark join: each row at most once, by whether it has a match. */
  tested(piece: Frame): Frame {
    const { how, rest, mark } = this.operator;
    const found = rest ? this.#matchesOf(piece, rest) : this.#keysOf(piece);
    if (mark === undefined) return piece.subset(rowsFound(found, how === 'semi'));
    const marks = unfilled(Uint8Array, found.length);
    for (let row = 0; row < found.length; row++) marks[row] = ~found[row] >>> 31;
    return piece.with([mark], () => ({ column: numberColumn('boolean', marks), rows: null }));
  }

  *inner(piece: Frame): Generator<Frame> {
    // Where pieces end decides how sums round, so that must not depend on what a screen drops.
    const most = this.#pieceRows(piece);
    const likely = this.screened(piece);
    for (const pairs of this.#pairs(likely, most)) yield this.#joined(likely, pairs);
  }

  /** Gives rows without a match too, in their place. It notes the build rows that were matched. */
  *outer(piece: Frame, isMatched: Uint8Array | undefined): Generator<Frame> {
    const { buildIds } = this.operator;
    const pieces = this.#pairs(piece, this.#pieceRows(piece));
    let nextRow = 0;
    for (let current = pieces.next(); !current.done;) {
      const pairs = current.value;
      current = pieces.next();
      const end = current.done ? piece.length : (pairs.probeRows.at(-1) ?? nextRow - 1) + 1;
      const { probeRows, buildRows } = padded(pairs, nextRow, end);
      nextRow = end;
      if (isMatched) for (const row of pairs.buildRows) isMatched[row] = 1;
      const isInOrder = this.build.table.isUnique;
      yield (isInOrder ? piece : piece.take(probeRows)).with(buildIds, (id) => ({
        column: takeOrNull(this.build.rows.columns[buildIds.indexOf(id)], buildRows),
        rows: null,
      }));
    }
  }

  /** The end of a full join: the build rows that nothing matched, beside nulls. */
  unmatched(like: Frame, isMatched: Uint8Array): Frame {
    const { buildIds, probeFields } = this.operator;
    const rows = rowsWhere(isMatched.length, (row) => isMatched[row] === 0);
    const types = new Map(probeFields.map(({ id, type }) => [id, type]));
    return frameLike(like, this.build.rows, buildIds)
      .subset(rows)
      .with([...types.keys()], (id) => ({
        column: constantColumn(types.get(id) ?? 'void', null, rows.length),
        rows: null,
      }));
  }

  #keysOf(piece: Frame): Int32Array {
    const columns = piece.evaluateAll(this.operator.keys);
    return this.build.table.index.find({ length: piece.length, columns });
  }

  /** For each row, one of its matches or -1. */
  #matchesOf(piece: Frame, rest: Expr): Int32Array {
    return this.build.table.anyMatches(this.#keysOf(piece), this.#pieceRows(piece), (pairs) =>
      selectRows(this.#joined(piece, pairs), rest),
    );
  }

  #pieceRows(piece: Frame): number {
    const { rows, table } = this.build;
    if (table.isUnique) return piece.length;
    const own = this.operator.probeFields.map(({ id }) => piece.view(id).column);
    return pieceRows(piece, [...rows.columns, ...own]);
  }

  /** The pairs that meet the whole condition, in one or more pieces. */
  *#pairs(piece: Frame, most: number): Generator<Pairs> {
    const { rest } = this.operator;
    for (const pairs of this.build.table.matches(this.#keysOf(piece), most)) {
      if (!rest) {
        yield pairs;
        continue;
      }
      const kept = selectRows(this.#joined(piece, pairs), rest);
      yield {
        probeRows: gatherInts(pairs.probeRows, kept),
        buildRows: gatherInts(pairs.buildRows, kept),
      };
    }
  }

  #joined(piece: Frame, { probeRows, buildRows }: Pairs): Frame {
    const { buildIds } = this.operator;
    const { rows, table } = this.build;
    return (table.isUnique ? piece.subset(probeRows) : piece.take(probeRows)).with(
      buildIds,
      (id) => ({ column: rows.columns[buildIds.indexOf(id)], rows: buildRows }),
    );
  }
}

/** The pairs, and in between them the probe rows from `start` up to `end` that have none, with -1. */
function padded(pairs: Pairs, start: number, end: number): Pairs {
  const most = pairs.probeRows.length + end - start;
  const probeRows = unfilled(Int32Array, most);
  const buildRows = unfilled(Int32Array, most);
  let length = 0;
  let next = start;
  for (let i = 0; i <= pairs.probeRows.length; i++) {
    const isPair = i < pairs.probeRows.length;
    const row = isPair ? pairs.probeRows[i] : end;
    for (; next < row; next++, length++) {
      probeRows[length] = next;
      buildRows[length] = -1;
    }
    if (!isPair) break;
    probeRows[length] = row;
    buildRows[length++] = pairs.buildRows[i];
    next = row + 1;
  }
  return { probeRows: probeRows.subarray(0, length), buildRows: buildRows.subarray(0, length) };
}

export function* probe(
  pieces: Pieces,
  operator: ProbeOperator,
  build: BuildSide,
): Generator<Frame> {
  const { how } = operator;
  const prober = new Probe(operator, build);
  const isMatched = how === 'full' ? new Uint8Array(build.rows.length) : undefined;
  let last: Frame | undefined;
  for (const piece of pieces) {
    last = piece;
    if (how === 'inner') yield* prober.inner(piece);
    else if (how === 'left' || how === 'full') yield* prober.outer(piece, isMatched);
    else yield prober.tested(how === 'semi' ? prober.screened(piece) : piece);
  }
  if (last && isMatched) yield prober.unmatched(last, isMatched);
}
