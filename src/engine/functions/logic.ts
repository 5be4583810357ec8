import { PercikError } from '../../common/errors.ts';
import { numberColumn } from '../columns/column.ts';
import type { LongColumn, NumberColumn, Validity } from '../columns/column.ts';
import { unfilled, zeros } from '../columns/scratch.ts';
import { gatherInts } from '../columns/take.ts';
import { isValid, withNull } from '../columns/validity.ts';
import { dropNullRows, markRows, rowsMarked, rowsPresent } from '../compute/select.ts';
import { isHarmless } from '../expressions/condition-cost.ts';
import type { Definition, Evaluator } from '../expressions/definitions.ts';
import { byColumn } from '../expressions/evaluators.ts';
import type { Expr } from '../expressions/expr.ts';
import { makeCall } from '../expressions/make-call.ts';
import { selectRows, selectWhereAll, selectWhereAny } from '../expressions/select-rows.ts';
import { isFloating } from '../types/data-type.ts';
import { family, withData } from './define.ts';

/**
 * Three-valued logic, where `decisive` in any part settles the result. A part that might fail sees only
 * the rows that those before it leave open, so that a guard such as `b != 0 AND a / b > 1` works.
 */
function settledBy(decisive: 0 | 1): Evaluator {
  return ({ args }, frame) => {
    const { length } = frame;
    const settled = zeros(Uint8Array, length);
    let unknown: Uint8Array | undefined;
    let open: Int32Array | undefined;
    for (const [i, arg] of args.entries()) {
      const { values, validity } = (open ? frame.subset(open) : frame).evaluate(
        arg,
      ) as NumberColumn;
      const placed = (rows: Int32Array): Int32Array => (open ? gatherInts(open, rows) : rows);
      markRows(
        settled,
        placed(dropNullRows(rowsMarked(values as Uint8Array, decisive === 1), validity)),
      );
      if (validity) {
        const nulls = placed(rowsPresent(validity, values.length, false));
        unknown = markRows(unknown ?? zeros(Uint8Array, length), nulls);
      }
      if (i + 1 < args.length && !isHarmless(args[i + 1], frame.ansi))
        open = rowsMarked(settled, false);
    }
    let validity: Validity = null;
    for (let row = 0; unknown && row < length; row++) {
      if (unknown[row] > settled[row]) validity = withNull(validity, row, length);
    }
    return numberColumn('boolean', decisive === 1 ? settled : negated(settled), validity);
  };
}

function negated(truths: Uint8Array): Uint8Array {
  const opposites = unfilled(Uint8Array, truths.length);
  for (let row = 0; row < truths.length; row++) opposites[row] = truths[row] ^ 1;
  return opposites;
}

/** AND or OR of any number of parts, none of which is a call of the same. Its name nests as Spark's does. */
function connective(name: 'and' | 'or'): Definition {
  const word = name.toUpperCase();
  return {
    name,
    params: ['left boolean', '...right boolean'],
    coerce: (args) =>
      args.flatMap((arg) => (arg.kind === 'call' && arg.name === name ? arg.args : arg)),
    format: (args) => args.reduce((left, right) => `(${left} ${word} ${right})`),
    evaluate: settledBy(name === 'and' ? 0 : 1),
    // OR is false, as AND is true, only where all its parts are.
    select: ({ args }, frame, wanted) =>
      (wanted === (name === 'and') ? selectWhereAll : selectWhereAny)(frame, args, wanted),
  };
}

const conjunction = connective('and');
const disjunction = connective('or');

const negation: Definition = {
  name: 'not',
  params: ['value boolean'],
  format: ([value]) => `(NOT ${value})`,
  evaluate: byColumn<NumberColumn>(([{ values, validity }]) =>
    numberColumn('boolean', negated(values as Uint8Array), validity),
  ),
  select: ({ args }, frame, wanted) => selectRows(frame, args[0], !wanted),
};

/** Whether at least `data` of the values are neither null nor NaN. */
const hasValues = withData<number>({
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
    const allowed = inputs.length - data;
    const kept = new Uint8Array(length);
    for (let row = 0; row < length; row++) kept[row] = missing[row] <= allowed ? 1 : 0;
    return numberColumn('boolean', kept);
  }),
});

const between: Definition = {
  name: 'between',
  params: ['value any', 'lower any', 'upper any'],
  rewrite: ([value, lower, upper]) =>
    makeCall('and', [makeCall('>=', [value, lower]), makeCall('<=', [value, upper])]),
};

/** The value of a scalar subquery, given its first and how many rows it has. */
const onlyRow: Definition = {
  name: 'only row',
  params: ['value any', 'rows long'],
  evaluate: byColumn(([value, rows]) => {
    if ((rows as LongColumn).values.every((count) => count <= 1n)) return value;
    throw new PercikError(
      'INVALID_QUERY',
      'A subquery that stands for one value gave several rows. Use an aggregate such as max, or IN.',
    );
  }),
};

/** Stands for a subquery in an expression, until the SQL planner has made a join of it. */
const plannedSubquery = withData<
  Pick<Expr, 'type' | 'nullable'> & { kind: string; sought: number }
>({
  name: 'planned subquery',
  params: ['...values? any'],
  returns: (_, data) => data.type,
  nullable: (_, data) => data.nullable,
  format: (args, { kind, sought }) => {
    const outer = args.slice(sought).join(', ');
    if (kind !== 'in') return `${kind === 'scalar' ? 'scalarsubquery' : kind}(${outer})`;
    const values = args.slice(0, sought);
    const members = values.flatMap((value) => [`'${value}'`, value]);
    return `(${sought > 1 ? `named_struct(${members.join(', ')})` : values[0]} IN (listquery(${outer})))`;
  },
});

export const LOGIC_FUNCTIONS = family(
  conjunction,
  disjunction,
  negation,
  hasValues,
  between,
  onlyRow,
  plannedSubquery,
);
