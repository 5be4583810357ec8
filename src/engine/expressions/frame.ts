import { internalError } from '../../common/errors.ts';
import { constantColumn } from '../columns/build.ts';
import type { Batch, ColumnData } from '../columns/column.ts';
import { take } from '../columns/take.ts';
import { definitionOf } from './definitions.ts';
import type { Expr } from './expr.ts';

/** What an operator needs to know of its input in order to evaluate expressions over it. */
export interface Layout {
  /** The field that each column of the batch holds. */
  readonly ids: readonly number[];
  readonly ansi: boolean;
}

/** Rows that expressions are evaluated over, a whole column at a time. */
export class Frame {
  readonly #load: (id: number) => ColumnData;
  readonly #loaded = new Map<number, ColumnData>();

  private constructor(
    readonly length: number,
    readonly ansi: boolean,
    readonly partition: number,
    load: (id: number) => ColumnData,
  ) {
    this.#load = load;
  }

  static of({ length, columns }: Batch, { ids, ansi }: Layout, partition = 0): Frame {
    return new Frame(length, ansi, partition, (id) => {
      const column = columns[ids.indexOf(id)];
      if (!column) throw internalError('An expression reads a column that its input lacks');
      return column;
    });
  }

  column(id: number): ColumnData {
    let column = this.#loaded.get(id);
    if (!column) this.#loaded.set(id, (column = this.#load(id)));
    return column;
  }

  batch(ids: readonly number[]): Batch {
    return { length: this.length, columns: ids.map((id) => this.column(id)) };
  }

  /** The given rows. Only the columns that are then read are copied. */
  take(rows: Int32Array): Frame {
    return new Frame(rows.length, this.ansi, this.partition, (id) => take(this.column(id), rows));
  }

  /** Like `take` for rows that ascend, which are all of them if there are as many. */
  subset(rows: Int32Array): Frame {
    return rows.length === this.length ? this : this.take(rows);
  }

  evaluate(expr: Expr): ColumnData {
    if (expr.kind === 'field' || expr.kind === 'variable') return this.column(expr.id);
    if (expr.kind === 'literal') return constantColumn(expr.type, expr.value, this.length);
    if (expr.kind !== 'call')
      throw internalError(`This ${expr.kind} cannot be computed row by row`);
    const { evaluate } = definitionOf(expr.name);
    if (!evaluate) throw internalError(`${expr.name} cannot be computed row by row`);
    return evaluate(expr, this);
  }

  evaluateAll(exprs: readonly Expr[]): ColumnData[] {
    return exprs.map((expr) => this.evaluate(expr));
  }
}
