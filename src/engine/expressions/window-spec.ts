import { invalidArgument } from '../../common/arguments.ts';
import { refuseSurplusArguments } from '../../common/surplus-arguments.ts';
import type { WindowSyntax } from './syntax.ts';
import type { WindowFrame } from './expr.ts';
import { columnSyntax } from './column.ts';
import type { Columns } from './column.ts';

/** Which rows a function sees beside each row. Start one with `Window`, and use it with `over`. */
export class WindowSpec {
  static {
    refuseSurplusArguments(this, { variadic: ['partitionBy', 'orderBy'] });
  }

  /** @internal */
  readonly syntax: WindowSyntax;

  /** @internal */
  constructor(syntax: WindowSyntax) {
    this.syntax = syntax;
  }

  partitionBy(...columns: Columns): WindowSpec {
    return new WindowSpec({ ...this.syntax, keys: columns.flat().map(columnSyntax) });
  }

  /** Unless a frame is given, an aggregate then sees the rows up to and tied with the current one. */
  orderBy(...columns: Columns): WindowSpec {
    return new WindowSpec({ ...this.syntax, order: columns.flat().map(columnSyntax) });
  }

  /** By position: -1 is the row before. Both ends are included. */
  rowsBetween(start: number, end: number): WindowSpec {
    return this.#framed({ unit: 'rows', start, end });
  }

  /** By the value that is ordered by: -7 takes in values up to 7 less, or 7 days earlier. */
  rangeBetween(start: number, end: number): WindowSpec {
    return this.#framed({ unit: 'range', start, end });
  }

  #framed(frame: WindowFrame): WindowSpec {
    const isBound = (bound: number): boolean =>
      typeof bound === 'number' && (frame.unit === 'range' || Math.trunc(bound) === bound);
    if (isBound(frame.start) && isBound(frame.end))
      return new WindowSpec({ ...this.syntax, frame, hasSignedBounds: true });
    throw invalidArgument(
      `A frame cannot run from ${frame.start} to ${frame.end}. Give whole numbers, or Window.unboundedPreceding and the like.`,
    );
  }
}

export const Window = Object.assign(new WindowSpec({ keys: [], order: [] }), {
  unboundedPreceding: -Infinity,
  unboundedFollowing: Infinity,
  currentRow: 0,
});
