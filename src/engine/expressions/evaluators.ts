import { columnOf } from '../columns/build.ts';
import { numberColumn } from '../columns/column.ts';
import type { ColumnData, NumberColumn } from '../columns/column.ts';
import { entryCount } from '../columns/dictionary.ts';
import { readerOf } from '../columns/read.ts';
import { unfilled } from '../columns/scratch.ts';
import { take } from '../columns/take.ts';
import { withNull } from '../columns/validity.ts';
import { groupRows } from '../compute/group-rows.ts';
import type { Value } from '../types/values/value.ts';
import type { Evaluator } from './definitions.ts';
import type { Call } from './expr.ts';
import type { Frame } from './frame.ts';

/** A function of one row's values. The declared parameters have fixed their types. */
export type RowFunction = (...values: never[]) => Value;

/** Evaluates the arguments, and hands them over as whole columns. */
export function byColumn<Input extends ColumnData = ColumnData>(
  compute: (inputs: Input[], call: Call, frame: Frame) => ColumnData,
): Evaluator {
  return (call, frame) => compute(frame.evaluateAll(call.args) as Input[], call, frame);
}

/** A function of one double. `null` marks where it is undefined. */
export function byDouble(compute: (value: number) => number | null): Evaluator {
  return byColumn<NumberColumn>(([{ values, length, validity: given }]) => {
    const results = new Float64Array(length);
    let validity = given?.slice() ?? null;
    for (let row = 0; row < length; row++) {
      const result = compute(values[row]);
      if (result === null) validity = withNull(validity, row, length) as Uint8Array<ArrayBuffer>;
      else results[row] = result;
    }
    return numberColumn('double', results, validity);
  });
}

/** The general way: a row at a time, with null for a row that has a null argument. */
export function byRow(compute: RowFunction): Evaluator {
  return byRowWith(() => compute);
}

/** Like `byRow`, for a function that is set up from the call's types or constants. */
export function byRowWith(
  prepare: (call: Call, frame: Frame) => RowFunction,
  { takesNulls = false } = {},
): Evaluator {
  return (call, frame) => {
    const compute = prepare(call, frame) as (...values: Value[]) => Value;
    const varying = call.args.filter((arg) => arg.kind !== 'literal');
    return oncePerValue(frame.evaluateAll(varying), frame.length, (inputs, length) => {
      const values = call.args.map((arg) => (arg.kind === 'literal' ? arg.value : null));
      const places = call.args.flatMap((arg, place) => (arg.kind === 'literal' ? [] : place));
      const readers = inputs.map(readerOf);
      const results = new Array<Value>(length);
      for (let row = 0; row < length; row++) {
        for (let i = 0; i < places.length; i++) values[places[i]] = readers[i](row);
        results[row] = takesNulls || !values.includes(null) ? compute(...values) : null;
      }
      return columnOf(call.type, results);
    });
  };
}

/** Computes once if there is no input, and once for each value if that is only text that repeats. */
export function oncePerValue(
  inputs: readonly ColumnData[],
  length: number,
  compute: (inputs: readonly ColumnData[], length: number) => ColumnData,
): ColumnData {
  if (inputs.length === 0 && length > 1) return take(compute(inputs, 1), new Int32Array(length));
  const [text] = inputs;
  const repeats = text?.layout === 'bytes' && entryCount(text.dictionary) * 2 < length;
  if (inputs.length !== 1 || !repeats) return compute(inputs, length);
  const { ids, firstRows, count } = groupRows(inputs, length);
  return take(compute([take(text, firstRows)], count), ids);
}

/** The rows where a condition is true, and so neither false nor null. */
export function trueRows(condition: ColumnData): Int32Array {
  const { values, validity, length } = condition as NumberColumn;
  const [rows, truths] = [unfilled(Int32Array, length), values as Uint8Array];
  let count = 0;
  for (let row = 0; row < length; row++) {
    rows[count] = row;
    count += truths[row] & (validity === null ? 1 : (validity[row >> 3] >> (row & 7)) & 1);
  }
  return rows.subarray(0, count);
}
