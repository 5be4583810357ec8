import { constantColumn } from '../columns/build.ts';
import { numberColumn } from '../columns/column.ts';
import type { ColumnData, NumberColumn } from '../columns/column.ts';
import { interleave } from '../columns/concat.ts';
import type { Placed } from '../columns/concat.ts';
import { gatherInts, rowRange, rowsWhere } from '../columns/take.ts';
import { isValid } from '../columns/validity.ts';
import { ArgumentError, castTo, unify } from '../expressions/coerce.ts';
import type { Definition, Evaluator } from '../expressions/definitions.ts';
import { byColumn, byRowWith, trueRows } from '../expressions/evaluators.ts';
import { literal } from '../expressions/expr.ts';
import type { Expr } from '../expressions/expr.ts';
import { makeCall } from '../expressions/make-call.ts';
import { compareValues } from '../types/values/compare.ts';
import type { Value } from '../types/values/value.ts';
import { define, exposeAs, family } from './define.ts';

function nullTest(whenValid: 0 | 1): Evaluator {
  return byColumn(([{ validity, length }]) => {
    const values = new Uint8Array(length).fill(whenValid);
    for (let row = 0; validity && row < length; row++) {
      if (!isValid(validity, row)) values[row] = 1 - whenValid;
    }
    return numberColumn('boolean', values);
  });
}

const TEST = { returns: 'boolean', nullable: false } as const;

export const isnull = define({
  ...TEST,
  name: 'isnull',
  doc: 'Whether the value is null.',
  params: ['col any'],
  format: ([value]) => `(${value} IS NULL)`,
  evaluate: nullTest(0),
});

export const isnotnull = define({
  ...TEST,
  name: 'isnotnull',
  doc: 'Whether the value is not null.',
  params: ['col any'],
  format: ([value]) => `(${value} IS NOT NULL)`,
  evaluate: nullTest(1),
});

export const isnan = define({
  ...TEST,
  name: 'isnan',
  doc: 'Whether the value is NaN; false for null.',
  params: ['col double'],
  evaluate: byColumn<NumberColumn>(([{ values, validity, length }]) => {
    const found = new Uint8Array(length);
    for (let row = 0; row < length; row++) {
      if (values[row] !== values[row] && isValid(validity, row)) found[row] = 1;
    }
    return numberColumn('boolean', found);
  }),
});

const isBranchValue = (_: Expr, i: number, args: readonly Expr[]): boolean =>
  i % 2 === 1 || i === args.length - 1;

const whenDefinition: Definition = {
  name: 'when',
  doc: 'The value where the condition holds. Chain `.when()` and `.otherwise()`; SQL has CASE.',
  params: ['condition any', '...value =any'],
  coerce: (args) => {
    const values = unify(args.filter(isBranchValue));
    return args.map((arg, i) => {
      if (isBranchValue(arg, i, args)) return values[i >> 1];
      if (arg.type === 'boolean' || arg.type === 'void') return castTo(arg, 'boolean');
      throw new ArgumentError(`a condition is ${arg.type}. Compare it with something.`);
    });
  },
  returns: (args) => args[1].type,
  nullable: (args) =>
    args.length % 2 === 0 || args.filter(isBranchValue).some((arg) => arg.nullable),
  format: (args) => {
    const word = (i: number): string => (i % 2 ? 'THEN' : i === args.length - 1 ? 'ELSE' : 'WHEN');
    return `CASE ${args.map((arg, i) => `${word(i)} ${arg}`).join(' ')} END`;
  },
  // Each branch sees only its own rows, so one that would fail elsewhere does not.
  evaluate: ({ args, type }, frame) => {
    const pieces: Placed[] = [];
    let open = rowRange(0, frame.length);
    for (let i = 0; i + 1 < args.length; i += 2) {
      const { values, validity } = frame.subset(open).evaluate(args[i]) as NumberColumn;
      const rows = gatherInts(open, trueRows(numberColumn('boolean', values, validity)));
      pieces.push({ rows, column: frame.subset(rows).evaluate(args[i + 1]) });
      open = gatherInts(
        open,
        rowsWhere(open.length, (at) => !values[at] || !isValid(validity, at)),
      );
    }
    const column =
      args.length % 2
        ? frame.subset(open).evaluate(args[args.length - 1])
        : constantColumn(type, null, open.length);
    return interleave([...pieces, { rows: open, column }], frame.length);
  },
};

export const when = exposeAs('when', ['condition any', 'value =any']);

export const coalesce = define({
  name: 'coalesce',
  doc: 'The first value that is not null.',
  params: ['...cols any'],
  coerce: unify,
  nullable: (args) => args.every((arg) => arg.nullable),
  evaluate: ({ args }, frame) => {
    const pieces: Placed[] = [];
    let rows = rowRange(0, frame.length);
    for (const arg of args) {
      const column: ColumnData = frame.subset(rows).evaluate(arg);
      pieces.push({ rows, column });
      if (column.validity === null) break;
      rows = gatherInts(
        rows,
        rowsWhere(rows.length, (at) => !isValid(column.validity, at)),
      );
    }
    return pieces.length === 1 ? pieces[0].column : interleave(pieces, frame.length);
  },
});

export const nvl = define({
  name: 'nvl',
  aliases: ['ifnull'],
  doc: 'The first value, or the second where that is null.',
  params: ['col any', 'fallback any'],
  rewrite: (args) => makeCall('coalesce', args),
});

export const ifnull = exposeAs('ifnull', ['col any', 'fallback any']);

export const nullif = define({
  name: 'nullif',
  doc: 'The first value, or null where it equals the second.',
  params: ['col any', 'other any'],
  rewrite: (args) => makeCall('when', [makeCall('=', args), literal(null, 'void'), args[0]]),
});

export const nanvl = define({
  name: 'nanvl',
  doc: 'The first value, or the second where that is NaN.',
  params: ['col numeric', 'fallback numeric'],
  coerce: (args) => {
    const type = args.every((arg) => arg.type === 'float') ? 'float' : 'double';
    return args.map((arg) => castTo(arg, type));
  },
  rewrite: ([value, other]) => makeCall('when', [makeCall('isnan', [value]), other, value]),
});

const ifElse: Definition = {
  name: 'if',
  doc: 'One value where the condition holds, and the other where it does not. SQL only.',
  params: ['condition boolean', 'then any', 'otherwise any'],
  rewrite: (args) => makeCall('when', args),
  format: (args) => `(IF(${args.join(', ')}))`,
};

function extreme(sign: 1 | -1): Evaluator {
  const better = (best: Value, value: Value): Value =>
    best === null || (value !== null && sign * compareValues(value, best) > 0) ? value : best;
  return byRowWith(
    () =>
      (...values: Value[]) =>
        values.reduce(better),
    { takesNulls: true },
  );
}

const EXTREME = {
  params: ['first any', '...others any'],
  coerce: unify,
  nullable: (args: Expr[]) => args.every((arg) => arg.nullable),
} as const;

export const greatest = define({
  ...EXTREME,
  name: 'greatest',
  doc: 'The largest of the values in a row, skipping nulls.',
  evaluate: extreme(1),
});

export const least = define({
  ...EXTREME,
  name: 'least',
  doc: 'The smallest of the values in a row, skipping nulls.',
  evaluate: extreme(-1),
});

export const CONDITION_FUNCTIONS = family(
  isnull,
  isnotnull,
  isnan,
  whenDefinition,
  coalesce,
  nvl,
  nullif,
  nanvl,
  ifElse,
  greatest,
  least,
);
