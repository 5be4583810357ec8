import { numberColumn } from '../columns/column.ts';
import { intersectValidity, isValid } from '../columns/validity.ts';
import { EQUAL, GREATER, LESS, markRows, rowsWithin } from '../compute/select.ts';
import { zeros } from '../columns/scratch.ts';
import { boundOf, comparableNumbersOf } from '../expressions/bounds.ts';
import { castTo, comparable } from '../expressions/coerce.ts';
import type { Definition } from '../expressions/definitions.ts';
import { byColumn, byTest, evaluateSides } from '../expressions/evaluators.ts';
import type { Expr } from '../expressions/expr.ts';
import { isNumeric } from '../types/data-type.ts';
import { compareRows } from './compare-rows.ts';
import { family, infix } from './define.ts';
import { isIn } from './membership.ts';

const ALL_OUTCOMES = LESS | EQUAL | GREATER;

/** Equality also takes a boolean and a number, with true as 1. */
function equatable(args: Expr[]): Expr[] {
  const number = args.find(({ type }) => isNumeric(type));
  return comparable(
    args.map((arg) => (number && arg.type === 'boolean' ? castTo(arg, number.type) : arg)),
  );
}

const COMPARISONS = {
  '=': EQUAL,
  '<': LESS,
  '<=': LESS | EQUAL,
  '>': GREATER,
  '>=': GREATER | EQUAL,
};

const OPERATORS = Object.entries(COMPARISONS).map(([name, holds]): Definition => ({
  name,
  params: ['left any', 'right any'],
  coerce: name === '=' ? equatable : comparable,
  returns: 'boolean',
  format: infix(name),
  ...byTest((call, frame, wanted) => {
    const [left, right] = evaluateSides(call, frame);
    const validity = intersectValidity([left, right]);
    const bound = wanted ? boundOf(call) : undefined;
    const numbers = bound && comparableNumbersOf(left);
    if (bound && numbers) return { rows: rowsWithin(numbers, bound.range), validity };
    const outcomes = wanted ? holds : holds ^ ALL_OUTCOMES;
    return { rows: compareRows(left, right, outcomes, frame.length), validity };
  }),
}));

const nullSafeEquals: Definition = {
  name: '<=>',
  params: ['left any', 'right any'],
  coerce: equatable,
  returns: 'boolean',
  nullable: false,
  format: infix('<=>'),
  evaluate: byColumn(([left, right]) => {
    const { length } = left;
    const equal = markRows(zeros(Uint8Array, length), compareRows(left, right, EQUAL, length));
    for (let row = 0; row < equal.length; row++) {
      const [a, b] = [isValid(left.validity, row), isValid(right.validity, row)];
      if (!a || !b) equal[row] = Number(a === b);
    }
    return numberColumn('boolean', equal);
  }),
};

export const COMPARISON_FUNCTIONS = family(...OPERATORS, nullSafeEquals, isIn);
