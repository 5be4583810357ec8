import type { Batch } from '../../columns/column.ts';
import { unfilled, zeros } from '../../columns/scratch.ts';
import { gatherInts, isIdentity, rowRange } from '../../columns/take.ts';
import type { Buckets } from '../group-rows.ts';
import { KeyIndex } from './key-index.ts';
import { Screen } from './screen.ts';

/** Row `probeRows[i]` of the probe side goes with row `buildRows[i]` of the build side. */
export interface Pairs {
  readonly probeRows: Int32Array;
  readonly buildRows: Int32Array;
}

/** The positions that hold a key rather than -1, or with `isFound` false the others. */
export function rowsFound(keys: Int32Array, isFound = true): Int32Array {
  const rows = unfilled(Int32Array, keys.length);
  const flip = isFound ? -1 : 0;
  let count = 0;
  for (let row = 0; row < keys.length; row++) {
    rows[count] = row;
    count += (keys[row] ^ flip) >>> 31;
  }
  return rows.subarray(0, count);
}

/** Rows whose key is -1 are left out. */
function listByKey(keys: Int32Array, count: number): Buckets {
  if (count === keys.length) {
    const rows = unfilled(Int32Array, count);
    for (let row = 0; row < count; row++) rows[keys[row]] = row;
    return { rows, offsets: rowRange(0, count + 1) };
  }
  // Counted two places on, each offset can serve as its key's cursor and end up where it belongs.
  const offsets = zeros(Int32Array, count + 2);
  for (let row = 0; row < keys.length; row++) if (keys[row] >= 0) offsets[keys[row] + 2]++;
  for (let key = 2; key < offsets.length; key++) offsets[key] += offsets[key - 1];
  const rows = unfilled(Int32Array, offsets[count + 1]);
  for (let row = 0; row < keys.length; row++)
    if (keys[row] >= 0) rows[offsets[keys[row] + 1]++] = row;
  return { rows, offsets };
}

/** The build side of a hash join: its rows, listed by key. It is built once and probed many times. */
export class JoinTable {
  readonly index: KeyIndex;
  /** For each key column, where one can be had. */
  readonly screens: readonly (Screen | undefined)[];
  /** Key `k` has the rows `#rows[#offsets[k] .. #offsets[k + 1]]`, in their order. */
  readonly #rows: Int32Array;
  readonly #offsets: Int32Array;
  /** True of most tables that are joined by their own id. */
  readonly #keysAreRows: boolean;

  constructor(keys: Batch, nullSafe: readonly boolean[]) {
    this.index = new KeyIndex(keys, nullSafe);
    this.screens = keys.columns.map((column, i) => (nullSafe[i] ? undefined : Screen.of(column)));
    const { count, ownKeys } = this.index;
    const { rows, offsets } = listByKey(ownKeys, count);
    this.#keysAreRows = isIdentity(rows);
    this.#rows = rows;
    this.#offsets = offsets;
  }

  get bytes(): number {
    const own = this.index.bytes + this.#rows.byteLength + this.#offsets.byteLength;
    return this.screens.reduce((sum, screen) => sum + (screen?.bytes ?? 0), own);
  }

  /** Whether no key has two rows, so that a probe never gives more rows than it gets. */
  get isUnique(): boolean {
    return this.#rows.length === this.index.count;
  }

  /**
   * The matches of the probe rows, whose `keys` come from `index.find`, in the order of those rows.
   * They come in one or more pieces of at most `pieceRows`, which must be no fewer than the probe rows.
   */
  *matches(keys: Int32Array, pieceRows: number): Generator<Pairs> {
    const found = rowsFound(keys);
    if (this.isUnique) {
      const foundKeys = found.length === keys.length ? keys : gatherInts(keys, found);
      const buildRows = this.#keysAreRows ? foundKeys : gatherInts(this.#rows, foundKeys);
      yield { probeRows: found, buildRows };
      return;
    }
    const cursor = new MatchCursor(this.#rows, this.#offsets, keys, found);
    do yield cursor.next(pieceRows);
    while (cursor.left > 0);
  }

  /**
   * For each probe row, a match that `accepted` lets through, or -1. That gives the positions of the
   * pairs that it accepts. A row is tried with ever more of its matches, and with none after its first success.
   */
  anyMatches(
    keys: Int32Array,
    pieceRows: number,
    accepted: (pairs: Pairs) => Int32Array,
  ): Int32Array {
    const offsets = this.#offsets;
    const matches = unfilled(Int32Array, keys.length).fill(-1);
    let open = rowsFound(keys);
    let tried = 0;
    while (open.length > 0) {
      const tries = Math.min(tried + 1, Math.floor(pieceRows / open.length));
      const pairs = this.#nextMatches(keys, open, tried, tries);
      for (const i of accepted(pairs)) matches[pairs.probeRows[i]] = pairs.buildRows[i];
      tried += tries;
      let count = 0;
      for (const row of open) {
        const hasMore = offsets[keys[row]] + tried < offsets[keys[row] + 1];
        if (hasMore && matches[row] < 0) open[count++] = row;
      }
      open = open.subarray(0, count);
    }
    return matches;
  }

  /** Up to `most` matches for each of some probe rows, after its first `skipped`. */
  #nextMatches(keys: Int32Array, open: Int32Array, skipped: number, most: number): Pairs {
    const rows = this.#rows;
    const offsets = this.#offsets;
    const probeRows = unfilled(Int32Array, open.length * most);
    const buildRows = unfilled(Int32Array, probeRows.length);
    let length = 0;
    for (let i = 0; i < open.length; i++) {
      const start = offsets[keys[open[i]]] + skipped;
      const end = Math.min(start + most, offsets[keys[open[i]] + 1]);
      for (let at = start; at < end; at++, length++) {
        probeRows[length] = open[i];
        buildRows[length] = rows[at];
      }
    }
    return { probeRows: probeRows.subarray(0, length), buildRows: buildRows.subarray(0, length) };
  }
}

/** Goes through the matches of keys that repeat. One probe row's matches may fill several pieces. */
class MatchCursor {
  /** The matches still to come. */
  left = 0;
  #position = 0;
  /** How many matches of the probe row at `#position` have been given. */
  #given = 0;

  constructor(
    private readonly rows: Int32Array,
    private readonly offsets: Int32Array,
    private readonly keys: Int32Array,
    private readonly found: Int32Array,
  ) {
    let total = 0;
    for (let i = 0; i < found.length; i++)
      total += offsets[keys[found[i]] + 1] - offsets[keys[found[i]]];
    this.left = total;
  }

  next(most: number): Pairs {
    const { rows, offsets, keys, found } = this;
    const length = Math.min(most, this.left);
    const probeRows = unfilled(Int32Array, length);
    const buildRows = unfilled(Int32Array, length);
    let position = this.#position;
    let given = this.#given;
    for (let filled = 0; filled < length;) {
      const probeRow = found[position];
      const start = offsets[keys[probeRow]] + given;
      const last = offsets[keys[probeRow] + 1];
      const end = Math.min(last, start + length - filled);
      for (let at = start; at < end; at++, filled++) {
        probeRows[filled] = probeRow;
        buildRows[filled] = rows[at];
      }
      given = end === last ? 0 : given + end - start;
      if (end === last) position++;
    }
    this.#position = position;
    this.#given = given;
    this.left -= length;
    return { probeRows, buildRows };
  }
}
