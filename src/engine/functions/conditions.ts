import { numberColumn } from '../columns/column.ts';
import type { ColumnData, NumberColumn } from '../columns/column.ts';
import { interleave } from '../columns/interleave.ts';
import type { Placed } from '../columns/interleave.ts';
import { zeros } from '../columns/scratch.ts';
import { gatherInts, rowRange, take } from '../columns/take.ts';
import { isValid } from '../columns/validity.ts';
import {
  dropNullRows,
  GREATER,
  LESS,
  markRows,
  otherRows,
  rowsMarked,
  rowsPresent,
} from '../compute/select.ts';
import { allOrdered, ArgumentError, castTo, unify } from '../expressions/coerce.ts';
import type { Definition, Evaluator } from '../expressions/definitions.ts';
import { byColumn, byTest, evaluateOperand, isConstant } from '../expressions/evaluators.ts';
import { literal } from '../expressions/expr.ts';
import type { Call, Expr } from '../expressions/expr.ts';
import type { Frame } from '../expressions/frame.ts';
import { makeCall } from '../expressions/make-call.ts';
import { mergedParts } from '../expressions/nulls.ts';
import { selectRows } from '../expressions/select-rows.ts';
import { compareRows } from './compare-rows.ts';
import { define, exposeAs, family } from './define.ts';

function nullTest(whenValid: boolean): Pick<Definition, 'evaluate' | 'select'> {
  return byTest(({ args }, frame, wanted) => {
    const { validity, length } = frame.evaluate(args[0]);
    const wantsValues = wanted === whenValid;
    const rows = validity
      ? rowsPresent(validity, length, wantsValues)
      : rowRange(0, wantsValues ? length : 0);
    return { rows, validity: null };
  });
}

const TEST = { returns: 'boolean', nullable: false } as const;

export const isnull = define({
  ...TEST,
  name: 'isnull',
  doc: 'Whether the value is null.',
  params: ['col any'],
  format: ([value]) => `(${value} IS NULL)`,
  ...nullTest(false),
});

export const isnotnull = define({
  ...TEST,
  name: 'isnotnull',
  doc: 'Whether the value is not null.',
  params: ['col any'],
  format: ([value]) => `(${value} IS NOT NULL)`,
  ...nullTest(true),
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

/** Each condition and each branch sees only its own rows, so one that would fail elsewhere does not. */
function chooseBranches({ args, type }: Call, frame: Frame): ColumnData {
  const otherwise = args.length % 2 === 1 ? args[args.length - 1] : literal(null, type);
  const isPlain = otherwise.kind === 'literal';
  const pieces: Placed[] = [];
  /** The rows that no condition has taken, once that is not all of them. */
  let open: Int32Array | undefined;
  let openFrame = frame;
  for (let i = 0; i + 1 < args.length; i += 2) {
    const taken = selectRows(openFrame, args[i]);
    if (taken.length === 0) continue;
    const rows = open ? gatherInts(open, taken) : taken;
    pieces.push({ rows, column: evaluateOperand(args[i + 1], frame.subset(rows)) });
    if (isPlain && i + 3 >= args.length) break;
    const others = otherRows(taken, openFrame.length);
    open = open ? gatherInts(open, others) : others;
    openFrame = frame.take(open);
  }
  if (isPlain || !open) return interleave(evaluateOperand(otherwise, frame), pieces, frame.length);
  pieces.push({ rows: open, column: openFrame.evaluate(otherwise) });
  // The pieces cover every row, so any one value will do beneath them.
  return interleave(take(pieces[0].column, new Int32Array(1)), pieces, frame.length);
}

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
  parts: (args) => mergedParts(args.filter(isBranchValue)),
  format: (args) => {
    const word = (i: number): string => (i % 2 ? 'THEN' : i === args.length - 1 ? 'ELSE' : 'WHEN');
    return `CASE ${args.map((arg, i) => `${word(i)} ${arg}`).join(' ')} END`;
  },
  evaluate: chooseBranches,
};

export const when = exposeAs('when', ['condition any', 'value =any']);

export const coalesce = define({
  name: 'coalesce',
  doc: 'The first value that is not null.',
  params: ['...cols any'],
  coerce: unify,
  nullable: (args) => args.every((arg) => arg.nullable),
  parts: mergedParts,
  evaluate: ({ args: [first, ...others] }, frame) => {
    const background = frame.evaluate(first);
    const pieces: Placed[] = [];
    let last = background;
    let rows: Int32Array | undefined;
    for (const arg of others) {
      if (last.validity === null) break;
      const nulls = rowsPresent(last.validity, last.length, false);
      rows = rows ? gatherInts(rows, nulls) : nulls;
      const rest = frame.subset(rows);
      last = isConstant(arg) ? evaluateOperand(arg, rest) : rest.evaluate(arg);
      pieces.push({ rows, column: last });
    }
    return interleave(background, pieces, frame.length);
  },
});

export const nvl = define({
  name: 'nvl',
  aliases: ['ifnull'],
  doc: 'The first value, or the second where that is null.',
  params: ['col1 any', 'col2 any'],
  rewrite: (args) => makeCall('coalesce', args),
});

export const ifnull = exposeAs('ifnull', ['col1 any', 'col2 any']);

export const nullif = define({
  name: 'nullif',
  doc: 'The first value, or null where it equals the second.',
  params: ['col1 any', 'col2 any'],
  rewrite: (args) => makeCall('when', [makeCall('=', args), literal(null, 'void'), args[0]]),
});

export const nanvl = define({
  name: 'nanvl',
  doc: 'The first value, or the second where that is NaN.',
  params: ['col1 numeric', 'col2 numeric'],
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

function extreme(better: typeof LESS | typeof GREATER): Evaluator {
  return byColumn((inputs, _, { length }) =>
    inputs.reduce((best, other) => {
      const wins = markRows(zeros(Uint8Array, length), compareRows(other, best, better, length));
      if (best.validity) markRows(wins, rowsPresent(best.validity, length, false));
      const rows = dropNullRows(rowsMarked(wins, true), other.validity);
      return interleave(best, [{ rows, column: take(other, rows) }], length);
    }),
  );
}

const EXTREME = {
  params: ['first any', '...others any'],
  coerce: (args: Expr[]) => allOrdered(unify(args)),
  nullable: (args: Expr[]) => args.every((arg) => arg.nullable),
} as const;

export const greatest = define({
  ...EXTREME,
  name: 'greatest',
  doc: 'The largest of the values in a row, skipping nulls.',
  evaluate: extreme(GREATER),
});

export const least = define({
  ...EXTREME,
  name: 'least',
  doc: 'The smallest of the values in a row, skipping nulls.',
  evaluate: extreme(LESS),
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
