// Functions that look at values and types, and stand in for nulls.
import { PercikError } from '../../common/errors.ts';
import { SPARK_VERSION } from '../../common/spark-version.ts';
import { byRowWith } from '../expressions/evaluators.ts';
import { literal } from '../expressions/expr.ts';
import { makeCall } from '../expressions/make-call.ts';
import { sqlType } from '../expressions/print.ts';
import { define, family } from './define.ts';

export const nvl2 = define({
  name: 'nvl2',
  doc: 'The second value where the first is not null, and otherwise the third.',
  params: ['col1 any', 'col2 any', 'col3 any'],
  rewrite: ([tested, ...values]) => makeCall('when', [makeCall('isnotnull', [tested]), ...values]),
});

export const nullifzero = define({
  name: 'nullifzero',
  doc: 'The value, or null where it is zero.',
  params: ['col any'],
  rewrite: ([value]) => makeCall('nullif', [value, literal(0, 'integer')]),
});

export const zeroifnull = define({
  name: 'zeroifnull',
  doc: 'The value, or zero where it is null.',
  params: ['col any'],
  rewrite: ([value]) => makeCall('coalesce', [value, literal(0, 'integer')]),
});

export const equal_null = define({
  name: 'equal_null',
  doc: 'Whether the values are equal, or both null. SQL also has `<=>`.',
  params: ['col1 any', 'col2 any'],
  rewrite: (args) => makeCall('<=>', args),
});

export const typeOf = define({
  name: 'typeof',
  doc: "The name of the value's type, as SQL writes it.",
  params: ['col any'],
  returns: 'string',
  nullable: false,
  evaluate: ({ args: [{ type }] }, frame) => frame.evaluate(literal(sqlType(type), 'string')),
});

export const raise_error = define({
  name: 'raise_error',
  doc: 'Stops the query with this message, if any row reaches it.',
  params: ['errMsg =string plain'],
  returns: 'void',
  nullable: true,
  evaluate: byRowWith(
    () => (message: string | null) => {
      throw new PercikError('USER_RAISED_EXCEPTION', String(message));
    },
    { takesNulls: true },
  ),
});

export const assert_true = define({
  name: 'assert_true',
  doc: 'Null where the condition holds. Any other row stops the query, with the message if there is one.',
  params: ['col boolean', 'errMsg? =string'],
  rewrite: ([condition, message]) => {
    const usual = literal(
      'A row fails the condition of assert_true. Filter by its opposite to see such rows.',
      'string',
    );
    const failure = makeCall('raise_error', [message ?? usual]);
    return makeCall('when', [condition, literal(null, 'void'), failure]);
  },
  format: ([condition, message = `'${condition}' is not true!`]) =>
    `assert_true(${condition}, ${message})`,
});

export const version = define({
  name: 'version',
  doc: 'The version of Spark that Percik follows, and then the word `percik` where Spark gives its revision.',
  params: [],
  rewrite: () => literal(`${SPARK_VERSION} percik`, 'string'),
});

export const CHECK_FUNCTIONS = family(
  nvl2,
  nullifzero,
  zeroifnull,
  equal_null,
  typeOf,
  raise_error,
  assert_true,
  version,
);
