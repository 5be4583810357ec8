import { internalError, PercikError } from '../../common/errors.ts';
import { suggestNearest } from '../../common/suggest.ts';
import type { ColumnData } from '../columns/column.ts';
import type { Grouping } from '../compute/group-rows.ts';
import { requireLate } from '../runtime/extras/extras.ts';
import type { DataType } from '../types/data-type.ts';
import { someExpr } from './expr.ts';
import type { AggregateExpr, Call, Expr } from './expr.ts';
import type { Frame } from './frame.ts';
import type { Parts } from './nulls.ts';

/** What a call says of its `data`. A definition that needs some narrows this, through `withData`. */
export type Carrier = Pick<Call, 'data'>;

export type Evaluator<Carried = Carrier> = (call: Call & Carried, frame: Frame) => ColumnData;

export interface AggregateCall extends AggregateExpr {
  readonly ansi: boolean;
}

/**
 * Rows are reduced to a state for each group, states are combined, and a state gives the value.
 * A state is one row of a column of the aggregator's own choosing. A group may have no rows.
 */
export interface Aggregator<Carried = Carrier> {
  partial(
    inputs: readonly ColumnData[],
    groups: Grouping,
    call: AggregateCall & Carried,
  ): ColumnData;
  /**
   * One state for each group, from its states in row order. Doubles are rounded at each call, so
   * which states meet in which call must follow from the data alone.
   */
  combine(states: ColumnData, groups: Grouping, call: AggregateCall & Carried): ColumnData;
  /** The value of each state. */
  finish(states: ColumnData, call: AggregateCall & Carried): ColumnData;
}

export interface LambdaInputs {
  readonly variables: readonly Pick<Expr, 'type' | 'nullable' | 'parts'>[];
  /** How many of them, from the first, the lambda has to take. */
  readonly required: number;
}

/** All that is known of a function. The API, SQL and the docs read this one entry. */
export interface Definition<Carried extends Carrier = Carrier> {
  readonly name: string;
  /** Other names for it in SQL. */
  readonly aliases?: readonly string[];
  /** One sentence. Operators and kernels have none, and so are not listed or callable by name. */
  readonly doc?: string;
  /**
   * Each is `name type`, where the type is a data type to cast to, `numeric`, `array`, `map`, `lambda` or `any`.
   * `name?` may be left out and `...name` repeats. In the API a string is a column's name, unless
   * the type is written `=type`: then it is a value. `type=3` gives a default. A last word `plain`
   * says that PySpark's function takes a plain value there, and no column.
   */
  readonly params: readonly string[];
  /** What a lambda is given, from the arguments that come before it. */
  lambdaInputs?(before: readonly Expr[]): LambdaInputs;
  /** Further casts and checks, once each argument has its declared type. */
  coerce?(args: Expr[], name: string): Expr[];
  /** Defines the function by others. Where it gives nothing, the call stays as it is. */
  rewrite?(args: Expr[], data: Carried['data']): Expr | undefined;
  /** By default, the type of the first argument. */
  readonly returns?: DataType | ((args: Expr[], data: Carried['data']) => DataType);
  /** By default, whether any argument is. */
  readonly nullable?: boolean | ((args: Expr[], data: Carried['data']) => boolean);
  /** Which parts of a nested result may be null. By default, all. */
  parts?(args: Expr[], data: Carried['data']): Parts;
  /** For a function that makes structs: names a member whose argument has no name. `data` is then the names. */
  memberName?(position: number): string;
  /** The name of its result column, if that is not `called(args)`. `called` may be an alias. */
  format?(args: string[], data: Carried['data'], called: string): string;
  /** Its result depends on a row's position, so the optimiser may neither move nor copy it. */
  readonly positional?: boolean;
  /** For what an operator of its own computes: `rank`, `explode` and `grouping`. */
  readonly role?: 'window' | 'generator' | 'grouping';
  readonly evaluate?: Evaluator<Carried>;
  /** For a condition: lists the rows where it is `wanted`, without making its column. See `byTest`. */
  readonly select?: (call: Call, frame: Frame, wanted: boolean) => Int32Array;
  readonly aggregate?: Aggregator<Carried>;
  /** For a function of Spark's that Percik lacks: says so, when the name is looked up. */
  readonly refuse?: () => never;
}

const definitions = new Map<string, Definition>();
const refusals = new Map<string, () => never>();

/** A family may be installed at any time, and installing it again does nothing. */
export function installFunctions(family: readonly Definition[]): void {
  for (const definition of family) {
    if (definition.refuse) {
      refusals.set(definition.name, definition.refuse);
      continue;
    }
    for (const name of [definition.name, ...(definition.aliases ?? [])]) {
      if ((definitions.get(name) ?? definition) !== definition)
        throw internalError(`The function "${name}" is defined twice`);
      definitions.set(name, definition);
    }
  }
}

export function definitionOf(name: string): Definition {
  const definition = definitions.get(name);
  if (definition) return definition;
  requireLate();
  refusals.get(name)?.();
  const names = [...definitions].filter(([, { doc }]) => doc).map(([known]) => known);
  const advice = suggestNearest(name, names) ?? 'spark.catalog.listFunctions() lists them all.';
  throw new PercikError('INVALID_QUERY', `There is no function "${name}". ${advice}`);
}

export function isAggregate(expr: Expr): expr is AggregateExpr {
  return expr.kind === 'aggregate';
}

export function isPositional(expr: Expr): boolean {
  return someExpr(expr, (part) => part.kind === 'call' && !!definitionOf(part.name).positional);
}

export function roleOf(expr: Expr): Definition['role'] {
  return expr.kind === 'call' ? definitionOf(expr.name).role : undefined;
}

/** The functions that users can call, by name. */
export function documentedFunctions(): Definition[] {
  return [...new Set(definitions.values())]
    .filter(({ doc }) => doc)
    .sort((a, b) => (a.name < b.name ? -1 : 1));
}
