import { PercikError } from '../../../common/errors.ts';
import { isAggregate, roleOf } from '../../expressions/definitions.ts';
import {
  childrenOf,
  newField,
  refTo,
  replaceExpr,
  sameWindowOrder,
  someExpr,
} from '../../expressions/expr.ts';
import type { Call, Expr, Field, WindowExpr } from '../../expressions/expr.ts';
import { generatedColumns } from '../../expressions/generators.ts';
import { printExpr } from '../../expressions/print.ts';
import { explained } from '../../expressions/resolve.ts';
import type { Named } from '../../expressions/resolve.ts';
import type { Generate, Plan } from '../plan.ts';

/** Adds a window operator for each distinct window. Returns the columns as they read above those. */
function withWindows(input: Plan, columns: readonly Named[]): [Plan, Named[]] {
  const groups: { calls: WindowExpr[]; results: Field[] }[] = [];
  const lift = (part: Expr): Expr | undefined => {
    if (part.kind !== 'window') return undefined;
    for (const arg of childrenOf(part)) checkRowWise(arg, 'a window');
    const group =
      groups.find(({ calls }) => sameWindowOrder(calls[0], part)) ??
      groups[groups.push({ calls: [], results: [] }) - 1];
    const result = newField(printExpr(part, input.output), part);
    group.calls.push(part);
    group.results.push(result);
    return refTo(result);
  };
  const lifted = columns.map(({ expr, field }) => ({ field, expr: replaceExpr(expr, lift) }));
  return [
    groups.reduce<Plan>(
      (plan, group) => ({
        kind: 'window',
        input: plan,
        ...group,
        output: [...plan.output, ...group.results],
      }),
      input,
    ),
    lifted,
  ];
}

/** Adds the rows and the columns that a generator makes. Without `names`, they have Spark's. */
export function generate(
  input: Plan,
  generator: Call,
  names: readonly string[],
  qualifier?: string,
): Generate {
  checkRowWise(generator.args[0], generator.name);
  const columns = explained(generator.name, () => generatedColumns(generator, names));
  const results = columns.map((column) => ({ ...newField(column.name, column), qualifier }));
  return { kind: 'generate', input, generator, results, output: [...input.output, ...results] };
}

/** Adds the rows of each `explode`. Returns the columns as they read above those. */
function withGenerators(given: Plan, columns: readonly Named[]): [Plan, Named[]] {
  let input = given;
  const plain = columns.flatMap((column) => {
    if (roleOf(column.expr) !== 'generator') return column;
    const [windowed, [{ expr, field }]] = withWindows(input, [column]);
    const names = generatedColumns(expr as Call).map(({ name }) => name);
    const generated = generate(windowed, expr as Call, names.with(-1, field.name));
    input = generated;
    // The item keeps its column's id, by which a sort may know it.
    return generated.results.map((result, i, { length }) => ({
      expr: refTo(result),
      field: i === length - 1 ? { ...result, id: field.id } : result,
    }));
  });
  return [input, plain];
}

/** As in Spark, a window sees the rows that an `explode` beside it makes. */
export function project(given: Plan, columns: readonly Named[]): Plan {
  const [input, plain] = withWindows(...withGenerators(given, columns));
  return {
    kind: 'project',
    input,
    exprs: plain.map(({ expr }) => checkRowWise(expr, 'a column that is computed row by row')),
    output: plain.map(({ field }) => field),
  };
}

const MISPLACED = {
  aggregate: [
    'An aggregate',
    'Compute it with agg() under an alias, and use that name; or in SQL use HAVING.',
  ],
  window: ['A function such as rank or lag', 'Give it a window, with over().'],
  windowed: ['A window function', 'Compute it as a column first, and use its name.'],
  grouping: ['grouping or grouping_id', 'Use it with ROLLUP, CUBE or GROUPING SETS.'],
  generator: ['explode', 'Make it a column of its own first, and use its name.'],
};

/** Refuses what cannot be worked out from one row alone. */
export function checkRowWise(expr: Expr, place: string): Expr {
  someExpr(expr, (part) => {
    const role = isAggregate(part)
      ? 'aggregate'
      : part.kind === 'window'
        ? 'windowed'
        : roleOf(part);
    if (!role) return false;
    throw new PercikError(
      'INVALID_QUERY',
      `${MISPLACED[role][0]} cannot be used in ${place}. ${MISPLACED[role][1]}`,
    );
  });
  return expr;
}
