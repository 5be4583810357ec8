import { columnOf } from '../../columns/build.ts';
import type { ColumnData, ListColumn, NumberColumn } from '../../columns/column.ts';
import { numberColumn } from '../../columns/column.ts';
import { spansOf } from '../../columns/lists.ts';
import { rowsWhere, gatherInts, take } from '../../columns/take.ts';
import { isValid } from '../../columns/validity.ts';
import { ArgumentError, castTo } from '../../expressions/coerce.ts';
import { literal } from '../../expressions/expr.ts';
import type { AggregateExpr, Expr } from '../../expressions/expr.ts';
import { makeCall } from '../../expressions/make-call.ts';
import type { Grouping } from '../../compute/group-rows.ts';
import { arrayOf, isArray } from '../../types/data-type.ts';
import type { DataType } from '../../types/data-type.ts';
import { caster } from '../../types/values/cast.ts';
import type { Value } from '../../types/values/value.ts';
import { constantOf, define, exposeAs, family, withData } from '../define.ts';
import { gathering, listsOf } from './grouped.ts';
import { EMPTY_SKETCH, mergeSketches, quantileOf, sketchOf } from './quantile-sketch.ts';
import type { Entry, Sketch } from './quantile-sketch.ts';

export interface Quantiles {
  readonly wanted: number | readonly number[];
  readonly error: number;
}

export function probabilitiesOf(arg: Expr): number | number[] {
  const parts = arg.kind === 'call' && arg.name === 'array' ? arg.args : undefined;
  const wanted = parts
    ? parts.map((part) => probabilitiesOf(part) as number)
    : caster(
        arg.type,
        isArray(arg.type) ? 'array<double>' : 'double',
        true,
      )(constantOf(arg, 'percentage'));
  if ([wanted].flat().every((each) => typeof each === 'number' && each >= 0 && each <= 1))
    return wanted as number | number[];
  throw new ArgumentError('a percentage must be from 0 to 1. Give 0.5 for the median.');
}

export function quantileType(_: Expr[], { wanted }: Quantiles): DataType {
  return Array.isArray(wanted) ? 'array<double>' : 'double';
}

export function answers<T>(
  { type, data }: AggregateExpr & { readonly data: Quantiles },
  groups: readonly (T | undefined)[],
  answer: (group: T, probability: number) => number,
): ColumnData {
  const { wanted } = data;
  const answerAll = (group: T): Value =>
    typeof wanted === 'number'
      ? answer(group, wanted)
      : wanted.map((probability) => answer(group, probability));
  return columnOf(
    type,
    groups.map((group) => (group ? answerAll(group) : null)),
  );
}

function slices(lists: ListColumn): Float64Array[] {
  const { starts, ends, elements } = spansOf(lists);
  const values = (elements as NumberColumn).values as Float64Array;
  return Array.from(starts, (start, row) => values.subarray(start, ends[row]));
}

function valuesByGroup(column: ColumnData, { ids, count }: Grouping): Float64Array[] {
  const rows = rowsWhere(column.length, (row) => isValid(column.validity, row));
  return slices(listsOf(take(column, rows), { count, ids: gatherInts(ids, rows) }));
}

/** A sketch travels as its entries end to end; its count is the sum of their gaps. */
function packSketches(sketches: readonly Sketch[]): ListColumn {
  const offsets = new Int32Array(sketches.length + 1);
  sketches.forEach(({ entries }, i) => (offsets[i + 1] = offsets[i] + 3 * entries.length));
  const elements = numberColumn(
    'double',
    Float64Array.from(sketches.flatMap(({ entries }) => entries.flat())),
  );
  return {
    layout: 'list',
    type: 'array<double>',
    length: sketches.length,
    validity: null,
    offsets,
    elements,
  };
}

function unpackSketch(packed: Float64Array): Sketch {
  const entries = Array.from({ length: packed.length / 3 }, (_, i): Entry => [
    packed[3 * i],
    packed[3 * i + 1],
    packed[3 * i + 2],
  ]);
  return { entries, count: entries.reduce((sum, [, gap]) => sum + gap, 0) };
}

const sketchedQuantiles = withData<Quantiles>({
  name: 'sketched quantiles',
  params: ['col double'],
  returns: quantileType,
  nullable: true,
  aggregate: {
    partial: ([input], groups, { data }) =>
      packSketches(valuesByGroup(input, groups).map((values) => sketchOf(values, data.error))),
    combine(states, { ids, count }, call) {
      const { error } = call.data;
      const merged = new Array<Sketch>(count).fill(EMPTY_SKETCH);
      slices(states as ListColumn).forEach((packed, row) => {
        merged[ids[row]] = mergeSketches(merged[ids[row]], unpackSketch(packed), error);
      });
      return packSketches(merged);
    },
    finish(states, call) {
      const { error } = call.data;
      const filled = slices(states as ListColumn).map((packed) =>
        packed.length > 0 ? unpackSketch(packed) : undefined,
      );
      return answers(call, filled, (sketch, probability) => quantileOf(sketch, probability, error));
    },
  },
});

const exactQuantiles = withData<Quantiles>({
  name: 'exact quantiles',
  params: ['col double'],
  returns: quantileType,
  nullable: true,
  aggregate: gathering(([input], groups, call) => {
    const sorted = valuesByGroup(input, groups).map((values) =>
      values.length > 0 ? values.sort() : undefined,
    );
    return answers(call, sorted, (values, probability) => {
      const position = (values.length - 1) * probability;
      const [low, high] = [Math.floor(position), Math.ceil(position)];
      if (values[low] === values[high]) return values[low];
      return (high - position) * values[low] + (position - low) * values[high];
    });
  }),
});

const APPROXIMATE = ['col numeric', 'percentage =any', 'accuracy? =double=10000'] as const;

export const percentile_approx = define({
  name: 'percentile_approx',
  aliases: ['approx_percentile'],
  doc: 'A value whose rank is within 1/`accuracy` of the percentage, or an array for several.',
  params: APPROXIMATE,
  rewrite: ([value, percentage, accuracy]) => {
    const error = 1 / constantOf<number>(accuracy, 'accuracy');
    if (!(error >= 0 && error <= 1)) throw new ArgumentError('its accuracy must be 1 or more.');
    const found = makeCall('sketched quantiles', [value], {
      wanted: probabilitiesOf(percentage),
      error,
    });
    return castTo(found, isArray(found.type) ? arrayOf(value.type) : value.type);
  },
});

export const approx_percentile = exposeAs('approx_percentile', APPROXIMATE);

export const percentile = define({
  name: 'percentile',
  doc: 'The exact percentile, between the two nearest values; or an array for several.',
  params: ['col double', 'percentage =any', 'frequency? long=1'],
  rewrite: ([value, percentage, frequency]) => {
    const data = { wanted: probabilitiesOf(percentage), error: 0 };
    return frequency.kind === 'literal' && frequency.value === 1n
      ? makeCall('exact quantiles', [value], data)
      : makeCall('weighted quantiles', [value, frequency], data);
  },
});

export const median = define({
  name: 'median',
  doc: 'The exact median.',
  params: ['col double'],
  rewrite: ([value]) => makeCall('percentile', [value, literal(0.5, 'double')]),
});

export const QUANTILE_FUNCTIONS = family(
  sketchedQuantiles,
  exactQuantiles,
  percentile_approx,
  percentile,
  median,
);
