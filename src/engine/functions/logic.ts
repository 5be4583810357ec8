import { PercikError } from '../../common/errors.ts';
import { numberColumn } from '../columns/column.ts';
import type { LongColumn, NumberColumn, Validity } from '../columns/column.ts';
import { rowsWhere } from '../columns/take.ts';
import { isValid, withNull } from '../columns/validity.ts';
import { register } from '../expressions/definitions.ts';
import type { Evaluator } from '../expressions/definitions.ts';
import { byColumn } from '../expressions/evaluators.ts';
import { makeCall } from '../expressions/make-call.ts';
import { isFloating } from '../types/data-type.ts';
import { infix } from './define.ts';

/**
 * Three-valued logic, where `decisive` on either side settles the result. The right side sees only
 * the rows that the left leaves open, so that a guard such as `b != 0 AND a / b > 1` works.
 */
function connective(decisive: 0 | 1): Evaluator {
  return ({ args }, frame) => {
    const left = frame.evaluate(args[0]) as NumberColumn;
    const open = rowsWhere(
      frame.length,
      (row) => left.values[row] !== decisive || !isValid(left.validity, row),
    );
    const right = frame.subset(open).evaluate(args[1]) as NumberColumn;
    const values = new Uint8Array(frame.length).fill(decisive);
    let validity: Validity = null;
    for (let i = 0; i < open.length; i++) {
      const known = isValid(right.validity, i);
      if (known && right.values[i] === decisive) continue;
      if (known && isValid(left.validity, open[i])) values[open[i]] = 1 - decisive;
      else validity = withNull(validity, open[i], frame.length);
    }
    return numberColumn('boolean', values, validity);
  };
}

const SIDES = ['left boolean', 'right boolean'];

register({ name: 'and', params: SIDES, format: infix('AND'), evaluate: connective(0) });
register({ name: 'or', params: SIDES, format: infix('OR'), evaluate: connective(1) });

register({
  name: 'not',
  params: ['value boolean'],
  format: ([value]) => `(NOT ${value})`,
  evaluate: byColumn<NumberColumn>(([{ values, validity }]) =>
    numberColumn(
      'boolean',
      values.map((value) => value ^ 1),
      validity,
    ),
  ),
});

/** Whether at least `data` of the values are neither null nor NaN. */
register({
  name: 'has values',
  params: ['...cols? any'],
  returns: 'boolean',
  nullable: false,
  format: (args, least) => `atleastnnonnulls(${[least, ...args].join(', ')})`,
  evaluate: byColumn((inputs, { data }, { length }) => {
    const missing = new Int32Array(length);
    for (const input of inputs) {
      const numbers = input.layout === 'number' && isFloating(input.type) ? input.values : null;
      for (let row = 0; (numbers || input.validity) && row < length; row++) {
        if (!isValid(input.validity, row) || (numbers && numbers[row] !== numbers[row]))
          missing[row]++;
      }
    }
    const allowed = inputs.length - (data as number);
    const kept = new Uint8Array(length);
    for (let row = 0; row < length; row++) kept[row] = missing[row] <= allowed ? 1 : 0;
    return numberColumn('boolean', kept);
  }),
});

register({
  name: 'between',
  params: ['value any', 'lower any', 'upper any'],
  rewrite: ([value, lower, upper]) =>
    makeCall('and', [makeCall('>=', [value, lower]), makeCall('<=', [value, upper])]),
});

/** The value of a scalar subquery, given its first and how many rows it has. */
register({
  name: 'only row',
  params: ['value any', 'rows long'],
  evaluate: byColumn(([value, rows]) => {
    if ((rows as LongColumn).values.every((count) => count <= 1n)) return value;
    throw new PercikError(
      'INVALID_QUERY',
      'A subquery that stands for one value gave several rows. Use an aggregate such as max, or IN.',
    );
  }),
});
