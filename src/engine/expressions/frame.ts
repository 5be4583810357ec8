import { internalError } from '../../common/errors.ts';
import { constantColumn } from '../columns/build.ts';
import type { Batch, ColumnData } from '../columns/column.ts';
import { gatherInts, take } from '../columns/take.ts';
import { isRepeatable } from './condition-cost.ts';
import { definitionOf } from './definitions.ts';
import { sameExpr } from './expr.ts';
import type { Expr } from './expr.ts';

/** What an operator needs to know of its input in order to evaluate expressions over it. */
export interface Layout {
  /** The field that each column of the batch holds. */
  readonly ids: readonly number[];
  readonly ansi: boolean;
}

/** A column that has not been copied yet: its `rows` in that order, or all of it. */
export interface ColumnView {
  readonly column: ColumnData;
  readonly rows: Int32Array | null;
}

/** A frame keeps this many results, so that a part which several outputs share is computed once. */
const RECENT_RESULTS = 16;

type Viewer = (id: number) => ColumnView;

/**
 * Rows that expressions are evaluated over, a whole column at a time. Choosing rows only notes their
 * positions, so a column is copied once, when it is read, however many filters and joins came before.
 */
export class Frame {
  readonly #viewer: Viewer;
  readonly #views = new Map<number, ColumnView>();
  readonly #recent: { readonly call: Expr; readonly column: ColumnData }[] = [];

  private constructor(
    readonly length: number,
    readonly ansi: boolean,
    readonly partition: number,
    viewer: Viewer,
  ) {
    this.#viewer = viewer;
  }

  static of({ length, columns }: Batch, { ids, ansi }: Layout, partition = 0): Frame {
    const frame = new Frame(length, ansi, partition, () => {
      throw internalError('An expression reads a column that its input lacks');
    });
    ids.forEach((id, i) => frame.#views.set(id, { column: columns[i], rows: null }));
    return frame;
  }

  view(id: number): ColumnView {
    let view = this.#views.get(id);
    if (!view) this.#views.set(id, (view = this.#viewer(id)));
    return view;
  }

  column(id: number): ColumnData {
    const { column, rows } = this.view(id);
    if (rows === null) return column;
    const taken = take(column, rows);
    this.#views.set(id, { column: taken, rows: null });
    return taken;
  }

  batch(ids: readonly number[]): Batch {
    return { length: this.length, columns: ids.map((id) => this.column(id)) };
  }

  /** The given rows, in that order. */
  take(rows: Int32Array): Frame {
    // Columns from one table share their positions, which are then looked up once for them all.
    const composed = new Map<Int32Array | null, Int32Array>([[null, rows]]);
    return this.#derived(rows.length, (id) => {
      const { column, rows: earlier } = this.view(id);
      if (!composed.has(earlier)) composed.set(earlier, gatherInts(earlier as Int32Array, rows));
      return { column, rows: composed.get(earlier) as Int32Array };
    });
  }

  /** Like `take` for rows that ascend, which are all of them if there are as many. */
  subset(rows: Int32Array): Frame {
    return rows.length === this.length ? this : this.take(rows);
  }

  /** The same rows with more fields, whose columns `viewer` gives when they are first read. */
  with(ids: readonly number[], viewer: Viewer): Frame {
    const added = new Set(ids);
    return this.#derived(this.length, (id) => (added.has(id) ? viewer(id) : this.view(id)));
  }

  /** A field for each expression. One that only names a field is still not copied. */
  project(ids: readonly number[], exprs: readonly Expr[]): Frame {
    const sources = new Map<number, number | ColumnData>();
    exprs.forEach((expr, i) =>
      sources.set(ids[i], expr.kind === 'field' ? expr.id : this.evaluate(expr)),
    );
    return this.#derived(this.length, (id) => {
      const source = sources.get(id) ?? id;
      return typeof source === 'number' ? this.view(source) : { column: source, rows: null };
    });
  }

  evaluate(expr: Expr): ColumnData {
    if (expr.kind === 'field' || expr.kind === 'variable') return this.column(expr.id);
    if (expr.kind === 'literal') return constantColumn(expr.type, expr.value, this.length);
    if (expr.kind !== 'call')
      throw internalError(`This ${expr.kind} cannot be computed row by row`);
    const { evaluate } = definitionOf(expr.name);
    if (!evaluate) throw internalError(`${expr.name} cannot be computed row by row`);
    const known = this.#recent.find(({ call }) => sameExpr(call, expr));
    if (known && isRepeatable(expr)) return known.column;
    const column = evaluate(expr, this);
    if (this.#recent.push({ call: expr, column }) > RECENT_RESULTS) this.#recent.shift();
    return column;
  }

  evaluateAll(exprs: readonly Expr[]): ColumnData[] {
    return exprs.map((expr) => this.evaluate(expr));
  }

  #derived(length: number, viewer: Viewer): Frame {
    return new Frame(length, this.ansi, this.partition, viewer);
  }
}
