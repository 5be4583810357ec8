// Aggregates that put a group's values in order first. SQL's `f(…) WITHIN GROUP (ORDER BY …)` calls
// `f within group`, with the keys after f's own arguments.
import { invalidArgument } from '../../../common/arguments.ts';
import { columnOf } from '../../columns/build.ts';
import type { ColumnData, ListColumn, StructColumn } from '../../columns/column.ts';
import { readerOf, valuesOf } from '../../columns/read.ts';
import { gatherInts, take } from '../../columns/take.ts';
import type { Grouping } from '../../compute/group-rows.ts';
import { ASCENDING, sortRows } from '../../compute/sort-rows.ts';
import type { Direction } from '../../compute/sort-rows.ts';
import { allOrdered, ArgumentError, castTo } from '../../expressions/coerce.ts';
import { Column } from '../../expressions/column.ts';
import type { ColumnOrName, ColumnOrValue } from '../../expressions/column.ts';
import type { Definition } from '../../expressions/definitions.ts';
import { literal } from '../../expressions/expr.ts';
import type { Expr } from '../../expressions/expr.ts';
import { makeCall } from '../../expressions/make-call.ts';
import type { CallSyntax } from '../../expressions/syntax.ts';
import { arrayOf, isInterval, structFields } from '../../types/data-type.ts';
import type { StructType } from '../../types/definition.ts';
import type { Value } from '../../types/values/value.ts';
import { constantOf, define, exposeAs, family, withData } from '../define.ts';
import { commonest } from './collections.ts';
import { gathering, listsOf } from './grouped.ts';
import { answers, probabilitiesOf, quantileType } from './quantiles.ts';
import type { Quantiles } from './quantiles.ts';

type Directions = readonly Direction[];

const DESCENDING: Direction = { descending: true, nullsFirst: false };
const MOST_EXTREMES = 100_000;

/** Each group's values as an array, in the order of their keys. */
function sortedLists(
  values: ColumnData,
  keys: readonly ColumnData[],
  directions: Directions,
  { ids, count }: Grouping,
): ListColumn {
  const order = sortRows(keys, directions, ids.length);
  return listsOf(take(values, order), { count, ids: gatherInts(ids, order) });
}

/** A struct is never null, so `gathering` keeps the rows where its members are. */
function boxed(members: readonly Expr[]): Expr {
  return makeCall(
    'struct',
    members,
    members.map((_, i) => `_${i}`),
  );
}

function joinBytes(parts: readonly Uint8Array[], delimiter: Uint8Array): Uint8Array {
  const pieces = parts.flatMap((part, i) => (i > 0 ? [delimiter, part] : [part]));
  const joined = new Uint8Array(pieces.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const piece of pieces) {
    joined.set(piece, at);
    at += piece.length;
  }
  return joined;
}

function joinEach(lists: ListColumn, delimiter: string | Uint8Array): ColumnData {
  const join = (parts: Value[]): Value =>
    typeof delimiter === 'string'
      ? parts.join(delimiter)
      : joinBytes(parts as Uint8Array[], delimiter);
  const joined = (valuesOf(lists) as Value[][]).map((parts) =>
    parts.length > 0 ? join(parts) : null,
  );
  return columnOf(lists.elements.type, joined);
}

/** Both as text, or both as bytes. A delimiter that is null or left out is empty. */
function valueAndDelimiter([value, given]: readonly Expr[]): Expr[] {
  const type = value.type === 'binary' ? 'binary' : 'string';
  const delimiter = given && constantOf(castTo(given, type), 'delimiter');
  return [
    castTo(value, type),
    literal(delimiter ?? (type === 'binary' ? new Uint8Array() : ''), type),
  ];
}

const printJoin = (
  [value, delimiter = 'NULL']: string[],
  _?: unknown,
  called = 'listagg',
): string => `${called}(${value}, ${delimiter})`;

const JOINING = ['col any', 'delimiter? =any'] as const;

export const listagg = define({
  name: 'listagg',
  aliases: ['string_agg'],
  doc: 'The values joined into one text, without nulls. In SQL, `WITHIN GROUP (ORDER BY …)` orders them.',
  params: JOINING,
  coerce: valueAndDelimiter,
  nullable: true,
  format: printJoin,
  aggregate: gathering(([values], groups, { args }) =>
    joinEach(listsOf(values, groups), constantOf(args[1], 'delimiter')),
  ),
});

export const string_agg = exposeAs('string_agg', JOINING);

/** `listagg` of the different values. */
export function listagg_distinct(col: ColumnOrName, delimiter?: ColumnOrValue): Column {
  return new Column({ ...(listagg(col, delimiter).syntax as CallSyntax), distinct: true });
}

export function string_agg_distinct(col: ColumnOrName, delimiter?: ColumnOrValue): Column {
  return new Column({ ...(string_agg(col, delimiter).syntax as CallSyntax), distinct: true });
}

const listaggWithinGroup = withData<Directions>({
  name: 'listagg within group',
  aliases: ['string_agg within group'],
  params: ['...args any'],
  format: (args, directions) => {
    const keys = args.slice(-directions.length).map((key, i) => {
      const { descending, nullsFirst } = directions[i];
      return `${key} ${descending ? 'DESC' : 'ASC'} NULLS ${nullsFirst ? 'FIRST' : 'LAST'}`;
    });
    return `${printJoin(args.slice(0, -directions.length))} WITHIN GROUP (ORDER BY ${keys.join(', ')})`;
  },
  rewrite: (args, directions) => {
    const own = args.slice(0, -directions.length);
    if (own.length < 1 || own.length > 2)
      throw new ArgumentError('it takes a value, and perhaps a delimiter.');
    const keys = boxed(allOrdered(args.slice(-directions.length)));
    return makeCall('ordered listagg', [...valueAndDelimiter(own), keys], directions);
  },
});

const orderedListagg = withData<Directions>({
  name: 'ordered listagg',
  params: ['col any', 'delimiter any', 'keys any'],
  nullable: true,
  aggregate: gathering(([values, , keys], groups, { args, data }) =>
    joinEach(
      sortedLists(values, (keys as StructColumn).children, data, groups),
      constantOf(args[1], 'delimiter'),
    ),
  ),
});

/** For a function of one key, and so many arguments of its own. */
function withinGroup(
  name: string,
  count: number,
  rewrite: (key: Expr, isDescending: boolean, own: Expr[]) => Expr,
): Definition {
  return withData<Directions>({
    name: `${name} within group`,
    params: ['...args any'],
    format: (args, [{ descending }]) =>
      `${name}(${args.slice(0, -1).join(', ')}) WITHIN GROUP (ORDER BY ${args.at(-1)}${descending ? ' DESC' : ''})`,
    rewrite: (args, directions) => {
      if (directions.length === 1 && args.length === count + 1)
        return rewrite(args[count], directions[0].descending, args.slice(0, count));
      throw new ArgumentError(
        `write it as ${name}(${count > 0 ? '0.5' : ''}) WITHIN GROUP (ORDER BY x).`,
      );
    },
  });
}

/** A percentile from the top is one from the bottom of the negated values. */
function percentileWithinGroup(name: string, ofAscending: string, doc: string): Definition[] {
  const negated = (value: Expr): Expr =>
    isInterval(value.type)
      ? makeCall('negative', [value])
      : makeCall('-', [literal(0, 'double'), castTo(value, 'double')]);
  const bare: Definition = {
    name,
    doc,
    params: ['percentage =any'],
    rewrite: () => {
      throw new ArgumentError('it needs an order. Add WITHIN GROUP (ORDER BY x).');
    },
  };
  const ordered = withinGroup(name, 1, (key, isDescending, [percentage]) =>
    isDescending
      ? negated(makeCall(ofAscending, [negated(key), percentage]))
      : makeCall(ofAscending, [key, percentage]),
  );
  return [bare, ordered];
}

const discretePercentile: Definition = {
  name: 'discrete percentile',
  params: ['col double', 'percentage any'],
  rewrite: ([value, percentage]) =>
    makeCall('discrete quantiles', [value], { wanted: probabilitiesOf(percentage), error: 0 }),
};

const discreteQuantiles = withData<Quantiles>({
  name: 'discrete quantiles',
  params: ['col double'],
  returns: quantileType,
  nullable: true,
  aggregate: gathering(([values], groups, call) => {
    const lists = valuesOf(sortedLists(values, [values], [ASCENDING], groups)) as number[][];
    return answers(
      call,
      lists.map((list) => (list.length > 0 ? list : undefined)),
      (list, share) => list[Math.max(0, Math.ceil(list.length * share) - 1)],
    );
  }),
});

interface Tally {
  readonly values: readonly number[];
  /** How many rows there are up to each value, with its own. */
  readonly ends: readonly number[];
}

function tallyOf(values: readonly number[], frequencies: readonly bigint[]): Tally | undefined {
  if (frequencies.some((frequency) => frequency < 0n))
    throw invalidArgument("A percentile's frequency cannot be negative. Filter out such rows.");
  let total = 0;
  const ends = frequencies.map((frequency) => (total += Number(frequency)));
  return total > 0 ? { values, ends } : undefined;
}

function quantileOfTally({ values, ends }: Tally, share: number): number {
  const position = (ends[ends.length - 1] - 1) * share;
  const low = Math.floor(position);
  const high = Math.ceil(position);
  const [below, above] = [low, high].map((row) => values[ends.findIndex((end) => end > row)]);
  return below === above ? below : (high - position) * below + (position - low) * above;
}

const weightedQuantiles = withData<Quantiles>({
  name: 'weighted quantiles',
  params: ['col double', 'frequency long'],
  returns: quantileType,
  nullable: true,
  aggregate: gathering((inputs, groups, call) => {
    const [values, frequencies] = inputs.map((input) =>
      readerOf(sortedLists(input, [inputs[0]], [ASCENDING], groups)),
    );
    const tallies = Array.from({ length: groups.count }, (_, id) =>
      tallyOf(values(id) as number[], frequencies(id) as bigint[]),
    );
    return answers(call, tallies, quantileOfTally);
  }),
});

const greatestMode: Definition = {
  name: 'greatest mode',
  params: ['col any'],
  nullable: true,
  aggregate: gathering(([values], groups) => commonest(values, groups, 1)),
};

/** `min_by` or `max_by` with a third argument: the values of the k best rows. */
function extremesBy(name: string, direction: Direction): Definition[] {
  const picking: Definition = {
    name: `${name} picking`,
    params: ['col any', 'ord any', 'k integer'],
    returns: ([{ type }]) => arrayOf(structFields(type as StructType)[0].type),
    nullable: true,
    aggregate: gathering(([boxes, keys], groups, { args, type }) => {
      const [values] = (boxes as StructColumn).children;
      const lists = valuesOf(sortedLists(values, [keys], [direction], groups)) as Value[][];
      const most = constantOf<number>(args[2], 'k');
      return columnOf(
        type,
        lists.map((list) => (list.length > 0 ? list.slice(0, most) : null)),
      );
    }),
  };
  const several: Definition = {
    name: `${name} several`,
    params: picking.params,
    rewrite: ([value, key, k]) => {
      const most = constantOf<number>(k, 'k');
      if (most >= 1 && most <= MOST_EXTREMES)
        return makeCall(picking.name, [boxed([value]), key, k]);
      throw new ArgumentError(`its k must be from 1 to ${MOST_EXTREMES}.`);
    },
  };
  return [picking, several];
}

export const ORDERED_FUNCTIONS = family(
  listagg,
  listaggWithinGroup,
  orderedListagg,
  ...percentileWithinGroup(
    'percentile_cont',
    'percentile',
    'In SQL, with `WITHIN GROUP (ORDER BY …)`: the exact percentile, between the two nearest values.',
  ),
  ...percentileWithinGroup(
    'percentile_disc',
    discretePercentile.name,
    'In SQL, with `WITHIN GROUP (ORDER BY …)`: the first value with that share of the rows at or below it.',
  ),
  discretePercentile,
  discreteQuantiles,
  weightedQuantiles,
  withinGroup('mode', 0, (key, isDescending) =>
    isDescending
      ? makeCall(greatestMode.name, [key])
      : makeCall('mode', [key, literal(true, 'boolean')]),
  ),
  greatestMode,
  ...extremesBy('min_by', ASCENDING),
  ...extremesBy('max_by', DESCENDING),
);
