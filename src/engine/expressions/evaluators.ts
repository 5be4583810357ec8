import { columnOf } from '../columns/build.ts';
import { hasNumberLayout, numberColumn } from '../columns/column.ts';
import type { ColumnData, NumberColumn, Validity } from '../columns/column.ts';
import { entryCount } from '../columns/dictionary.ts';
import { checkUnsharedBytes, groupSpans, isListView } from '../columns/lists.ts';
import { readerOf } from '../columns/read.ts';
import { unfilled, zeros } from '../columns/scratch.ts';
import { take } from '../columns/take.ts';
import { intersectValidity, withNull } from '../columns/validity.ts';
import { rowMask } from '../compute/arithmetic.ts';
import { groupRows } from '../compute/group-rows.ts';
import { dropNullRows, trueAt } from '../compute/select.ts';
import { isTemporal } from '../types/data-type.ts';
import type { Value } from '../types/values/value.ts';
import type { Carrier, Definition, Evaluator } from './definitions.ts';
import type { Call, Expr } from './expr.ts';
import type { Frame } from './frame.ts';

/** A function of one row's values. The declared parameters have fixed their types. */
export type RowFunction = (...values: never[]) => Value;

/** Evaluates the arguments, and hands them over as whole columns. */
export function byColumn<Input extends ColumnData = ColumnData, Carried = Carrier>(
  compute: (inputs: Input[], call: Call & Carried, frame: Frame) => ColumnData,
): Evaluator<Carried> {
  return (call, frame) => compute(frame.evaluateAll(call.args) as Input[], call, frame);
}

/** Whether it is a constant other than null. */
export function isConstant(expr: Expr): boolean {
  return expr.kind === 'literal' && expr.value !== null;
}

/** A constant as a column of one row, which stands for every row; anything else as `evaluate` gives it. */
export function evaluateOperand(expr: Expr, frame: Frame): ColumnData {
  return expr.kind === 'literal' ? columnOf(expr.type, [expr.value]) : frame.evaluate(expr);
}

/** The two sides of an operator. One may be a constant of one row, which is then not null. */
export function evaluateSides<Side extends ColumnData = ColumnData>(
  { args: [left, right] }: Call,
  frame: Frame,
): [Side, Side] {
  const side = (expr: Expr, mayBeConstant: boolean): Side =>
    (mayBeConstant && isConstant(expr) && frame.length > 0
      ? evaluateOperand(expr, frame)
      : frame.evaluate(expr)) as Side;
  return [side(left, right.kind !== 'literal'), side(right, true)];
}

export interface Verdicts {
  /** The rows where the test gives what was wanted, on an array of their own. Null rows may be among them. */
  readonly rows: Int32Array;
  readonly validity: Validity;
}

/** A condition that finds rows. A filter takes them as they are, and elsewhere they become a column. */
export function byTest(
  test: (call: Call, frame: Frame, wanted: boolean) => Verdicts,
): Pick<Definition, 'evaluate' | 'select'> {
  return {
    evaluate(call, frame) {
      const { rows, validity } = test(call, frame, true);
      return trueAt(rows, frame.length, validity);
    },
    select(call, frame, wanted) {
      const { rows, validity } = test(call, frame, wanted);
      return dropNullRows(rows, validity);
    },
  };
}

/** A function of one double. `null` marks where it is undefined. */
export function byDouble(compute: (value: number) => number | null): Evaluator {
  return byColumn<NumberColumn>(([{ values, length, validity: given }]) => {
    const results = zeros(Float64Array, length);
    let validity = given?.slice() ?? null;
    for (let row = 0; row < length; row++) {
      const result = compute(values[row]);
      if (result === null) validity = withNull(validity, row, length) as Uint8Array<ArrayBuffer>;
      else results[row] = result;
    }
    return numberColumn('double', results, validity);
  });
}

/** A function of two doubles. */
export function byTwoDoubles(compute: (a: number, b: number) => number): Evaluator {
  return (call, frame) => {
    const sides = evaluateSides<NumberColumn>(call, frame);
    const [a, b] = sides.map(({ values }) => values as Float64Array);
    const results = unfilled(Float64Array, frame.length);
    for (let row = 0; row < results.length; row++)
      results[row] = compute(a[row & rowMask(a)], b[row & rowMask(b)]);
    return numberColumn('double', results, intersectValidity(sides));
  };
}

/** The general way: a row at a time, with null for a row that has a null argument. */
export function byRow(compute: RowFunction): Evaluator {
  return byRowWith(() => compute);
}

/** Like `byRow`, for a function that is set up from the call's types or constants. */
export function byRowWith<Carried = Carrier>(
  prepare: (call: Call & Carried, frame: Frame) => RowFunction,
  { takesNulls = false } = {},
): Evaluator<Carried> {
  return (call, frame) => {
    const compute = prepare(call, frame) as (...values: Value[]) => Value;
    const varying = call.args.filter((arg) => arg.kind !== 'literal');
    return oncePerValue(frame.evaluateAll(varying), frame.length, (inputs, length) => {
      const values = call.args.map((arg) => (arg.kind === 'literal' ? arg.value : null));
      const places = call.args.flatMap((arg, place) => (arg.kind === 'literal' ? [] : place));
      // A result of any size could be as large as the arrays that it is made from.
      if (!hasNumberLayout(call.type)) inputs.forEach(checkUnsharedBytes);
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

/** Computes once if there is no input, and once for each distinct row of texts, of one time or of one array. */
export function oncePerValue(
  inputs: readonly ColumnData[],
  length: number,
  compute: (inputs: readonly ColumnData[], length: number) => ColumnData,
): ColumnData {
  if (inputs.length === 0 && length > 1) return take(compute(inputs, 1), new Int32Array(length));
  const [input] = inputs;
  if (!mayRepeat(inputs, length)) return compute(inputs, length);
  const { ids, firstRows } = isListView(input) ? groupSpans(input) : groupRows(inputs, length);
  if (firstRows.length === length) return compute(inputs, length);
  const distinct = inputs.map((column) => take(column, firstRows));
  return take(compute(distinct, firstRows.length), ids);
}

function mayRepeat(inputs: readonly ColumnData[], length: number): boolean {
  if (inputs.length === 1 && (isListView(inputs[0]) || isTemporal(inputs[0].type))) return true;
  let combinations = 1;
  for (const input of inputs) {
    if (input.layout !== 'bytes') return false;
    combinations *= entryCount(input.dictionary);
  }
  return combinations * 2 < length;
}
