import { invalidArgument } from '../../common/arguments.ts';
import { PercikError } from '../../common/errors.ts';
import { resolveNamed } from '../expressions/resolve.ts';
import type { Named } from '../expressions/resolve.ts';
import { fieldNamed } from '../expressions/scope.ts';
import { callOf } from '../expressions/syntax.ts';
import type { Syntax } from '../expressions/syntax.ts';
import { count } from '../functions/index.ts';
import { isNumeric } from '../types.ts';
import { isRecord } from '../values/from-js.ts';
import { aggregate } from '../verbs/aggregate.ts';
import { columnSyntax } from './column.ts';
import type { Column } from './column.ts';
import type { DataFrame } from './dataframe.ts';

/** Aggregates as columns, or as `{ column: 'function' }`. */
export type Aggregates = (Column | readonly Column[] | Readonly<Record<string, string>>)[];

/** Rows in groups, waiting for what to compute of each. */
export class GroupedData {
  readonly #frame: DataFrame;
  readonly #keys: readonly Named[];

  /** @internal */
  constructor(frame: DataFrame, keys: readonly Syntax[]) {
    this.#frame = frame;
    this.#keys = keys.flatMap((key) => resolveNamed(key, frame.plan.output));
  }

  agg(...aggregates: Aggregates): DataFrame {
    const byName = ([column, name]: [string, unknown]): Syntax => {
      if (name === 'count') return count(column).syntax;
      return callOf(name === 'mean' ? 'avg' : String(name).toLowerCase(), columnSyntax(column));
    };
    const items = aggregates
      .flat()
      .flatMap((item) => (isRecord(item) ? Object.entries(item).map(byName) : columnSyntax(item)));
    if (items.length === 0)
      throw invalidArgument('agg needs an aggregate, such as F.sum("amount").');
    return this.#compute(items);
  }

  count(): DataFrame {
    return this.agg(count('*').alias('count'));
  }

  /** Of the named columns, or else of every numeric one. The same goes for those below. */
  sum(...columns: string[]): DataFrame {
    return this.#ofNumbers('sum', columns);
  }

  avg(...columns: string[]): DataFrame {
    return this.#ofNumbers('avg', columns);
  }

  mean(...columns: string[]): DataFrame {
    return this.#ofNumbers('avg', columns);
  }

  min(...columns: string[]): DataFrame {
    return this.#ofNumbers('min', columns);
  }

  max(...columns: string[]): DataFrame {
    return this.#ofNumbers('max', columns);
  }

  #ofNumbers(name: string, columns: readonly string[]): DataFrame {
    const { output } = this.#frame.plan;
    const named = columns.flat().map((column) => fieldNamed(column, output));
    const stray = named.find(({ type }) => !isNumeric(type));
    if (stray) {
      throw new PercikError(
        'TYPE_MISMATCH',
        `${name}() needs numbers, but the column "${stray.name}" is ${stray.type}. ` +
          `Cast it, or use agg(F.${name}("${stray.name}")).`,
      );
    }
    const fields = named.length > 0 ? named : output.filter(({ type }) => isNumeric(type));
    return this.#compute(fields.map((field) => callOf(name, { kind: 'field', field })));
  }

  #compute(items: readonly Syntax[]): DataFrame {
    return this.#frame.derive(aggregate(this.#frame.plan, this.#keys, items));
  }
}
