import { numberColumn } from '../../columns/column.ts';
import type { ColumnData, NarrowArray, StructColumn, Validity } from '../../columns/column.ts';
import { isValid } from '../../columns/validity.ts';
import { comparableNumbersOf } from '../../expressions/bounds.ts';
import { allOrdered } from '../../expressions/coerce.ts';
import type { Aggregator } from '../../expressions/definitions.ts';
import type { Grouping } from '../../compute/group-rows.ts';
import { orderWords } from '../../compute/order-words.ts';
import { makeCall } from '../../expressions/make-call.ts';
import { partsOfFirst } from '../../expressions/nulls.ts';
import { compareNumbers } from '../../types/values/compare.ts';
import { constantOf, define, family } from '../define.ts';
import { structColumn } from './grouped.ts';
import { takeOrNull } from '../../columns/take-or-null.ts';
import { unfilled } from '../../columns/scratch.ts';

/** Each group's chosen row, or -1. `replaces` says whether a later row takes an earlier one's place. */
function pickRows(
  validity: Validity,
  { ids, count }: Grouping,
  replaces: (row: number, held: number) => boolean,
): Int32Array {
  const picked = new Int32Array(count).fill(-1);
  for (let row = 0; row < ids.length; row++) {
    const held = picked[ids[row]];
    if (isValid(validity, row) && (held < 0 || replaces(row, held))) picked[ids[row]] = row;
  }
  return picked;
}

/** `pickRows` for numbers, where -1 picks the least. NaN is the greatest, and of equals the last is kept. */
function extremeRows(
  values: NarrowArray,
  validity: Validity,
  { ids, count }: Grouping,
  sign: number,
): Int32Array {
  const picked = unfilled(Int32Array, count).fill(-1);
  const best = unfilled(Float64Array, count).fill(-Infinity);
  for (let row = 0; row < ids.length; row++) {
    const id = ids[row];
    const value = sign * values[row];
    if (value < best[id] || !isValid(validity, row)) continue;
    if (picked[id] >= 0 && sign * compareNumbers(values[row], values[picked[id]]) < 0) continue;
    picked[id] = row;
    best[id] = value;
  }
  return picked;
}

function rowComparer(column: ColumnData): (a: number, b: number) => number {
  const words = orderWords(column);
  return (a, b) => {
    for (const word of words) if (word[a] !== word[b]) return word[a] - word[b];
    return 0;
  };
}

function firstMember(states: ColumnData): ColumnData {
  return (states as StructColumn).children[0];
}

/** Picks the row whose last argument is least or greatest, and gives its first. */
function extreme(sign: 1 | -1): Aggregator {
  const pick = (inputs: readonly ColumnData[], groups: Grouping): ColumnData[] => {
    const key = inputs[inputs.length - 1];
    // Spark's min_by and max_by keep the last of equals.
    const byWords = (compare = rowComparer(key)): Int32Array =>
      pickRows(key.validity, groups, (row, held) => sign * compare(row, held) >= 0);
    const numbers = comparableNumbersOf(key);
    const rows = numbers ? extremeRows(numbers, key.validity, groups, sign) : byWords();
    return inputs.map((input) => takeOrNull(input, rows));
  };
  return {
    partial: (inputs, groups) => structColumn(pick(inputs, groups)),
    combine: (states, groups) => structColumn(pick((states as StructColumn).children, groups)),
    finish: firstMember,
  };
}

export const min = define({
  name: 'min',
  doc: 'The smallest value.',
  params: ['col any'],
  coerce: allOrdered,
  nullable: true,
  parts: partsOfFirst,
  aggregate: extreme(-1),
});

export const max = define({
  name: 'max',
  doc: 'The largest value; NaN is above all others.',
  params: ['col any'],
  coerce: allOrdered,
  nullable: true,
  parts: partsOfFirst,
  aggregate: extreme(1),
});

export const min_by = define({
  name: 'min_by',
  doc: 'The value in the row where `ord` is smallest; or an array of those in the `k` smallest.',
  params: ['col any', 'ord any', 'k? integer plain'],
  rewrite: (args) => (args.length > 2 ? makeCall('min_by several', args) : undefined),
  nullable: true,
  aggregate: extreme(-1),
});

export const max_by = define({
  name: 'max_by',
  doc: 'The value in the row where `ord` is largest; or an array of those in the `k` largest.',
  params: ['col any', 'ord any', 'k? integer plain'],
  rewrite: (args) => (args.length > 2 ? makeCall('max_by several', args) : undefined),
  nullable: true,
  aggregate: extreme(1),
});

/** Each group's first or last valid row, or -1. The row that is written last stays, so no row is compared. */
function outermostRows(
  validity: Validity,
  { ids, count }: Grouping,
  takesLast: boolean,
): Int32Array {
  const picked = unfilled(Int32Array, count).fill(-1);
  for (let i = 0; i < ids.length; i++) {
    const row = takesLast ? i : ids.length - 1 - i;
    if (isValid(validity, row)) picked[ids[row]] = row;
  }
  return picked;
}

function byPosition(takesLast: boolean): Aggregator {
  return {
    partial([input], groups, { args }) {
      const skipsNulls = args.length > 1 && constantOf(args[1], 'ignorenulls');
      const rows = outermostRows(skipsNulls ? input.validity : null, groups, takesLast);
      const found = takeOrNull(numberColumn('boolean', new Uint8Array(input.length)), rows);
      return structColumn([takeOrNull(input, rows), found]);
    },
    combine(states, groups) {
      const [values, found] = (states as StructColumn).children;
      const rows = outermostRows(found.validity, groups, takesLast);
      return structColumn([takeOrNull(values, rows), takeOrNull(found, rows)]);
    },
    finish: firstMember,
  };
}

const BY_POSITION = {
  params: ['col any', 'ignorenulls? =boolean plain'],
  nullable: true,
  parts: partsOfFirst,
} as const;

export const first = define({
  ...BY_POSITION,
  name: 'first',
  aliases: ['first_value'],
  doc: 'The value in the first row, which may be null unless `ignorenulls` is true.',
  format: ([value], _, called) => `${called}(${value})`,
  aggregate: byPosition(false),
});

export const last = define({
  ...BY_POSITION,
  name: 'last',
  aliases: ['last_value'],
  doc: 'The value in the last row, which may be null unless `ignorenulls` is true.',
  format: ([value], _, called) => `${called}(${value})`,
  aggregate: byPosition(true),
});

export const any_value = define({
  ...BY_POSITION,
  name: 'any_value',
  doc: 'The value in some row, which here is the first.',
  format: ([value]) => `any_value(${value})`,
  rewrite: (args) => makeCall('first', args),
});

export const PICK_FUNCTIONS = family(min, max, min_by, max_by, first, last, any_value);
