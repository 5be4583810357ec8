import { unify } from '../expressions/coerce.ts';
import { fieldIds, newField } from '../expressions/expr.ts';
import type { Expr } from '../expressions/expr.ts';
import { mergedNulls } from '../expressions/nulls.ts';
import { explained } from '../expressions/resolve.ts';
import type { Syntax } from '../expressions/syntax.ts';
import type { Plan } from '../logical/plan.ts';
import { fromColumns } from '../logical/verbs/create.ts';
import { checkRowWise } from '../logical/verbs/project.ts';
import { evaluated } from './constants.ts';
import { invalidQuery } from './plan-query.ts';
import type { Environment } from './plan-query.ts';
import { Scope } from './scope.ts';
import { refuseSubqueries } from './subqueries.ts';

export function planValues(rows: readonly (readonly Syntax[])[], environment: Environment): Plan {
  if (rows.some(({ length }) => length !== rows[0].length))
    throw invalidQuery('The rows of VALUES differ in length. Give each as many values.');
  const scope = new Scope([], environment.outer);
  const resolveCell = (syntax: Syntax): Expr =>
    checkRowWise(scope.resolve(refuseSubqueries(syntax, 'VALUES')), 'VALUES');
  const columns = rows[0].map((_, i) =>
    explained(`column ${i + 1} of VALUES`, () => unify(rows.map((row) => resolveCell(row[i])))),
  );
  const output = columns.map((cells, i) =>
    newField(`col${i + 1}`, {
      type: cells[0].type,
      ...mergedNulls(columns[i]),
    }),
  );
  if (fieldIds(columns.flat()).length > 0) {
    // It reads an outer query, and so has other values for each row of that.
    const cells = rows.map((_, row) => columns.map((column) => column[row]));
    return { kind: 'expand', input: fromColumns([], [], 1), rows: cells, output };
  }
  const values = columns.map((cells) => cells.map((cell) => evaluated(cell, environment).value));
  return fromColumns(output, values, rows.length);
}
