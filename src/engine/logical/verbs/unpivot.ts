import { PercikError } from '../../../common/errors.ts';
import { unify } from '../../expressions/coerce.ts';
import { literal, newField } from '../../expressions/expr.ts';
import type { Expr, Field } from '../../expressions/expr.ts';
import { explained } from '../../expressions/resolve.ts';
import type { Named } from '../../expressions/resolve.ts';
import type { Expand, Plan } from '../plan.ts';
import { checkRowWise } from './project.ts';

/** The columns that become one row, and what that row is called. */
export interface Melted {
  readonly label: string;
  readonly values: readonly Expr[];
}

/** The columns of a table that are not among `taken`. */
export function otherColumns({ output }: Plan, taken: readonly Expr[]): Field[] {
  const ids = new Set(taken.map((expr) => (expr.kind === 'field' ? expr.id : undefined)));
  return output.filter(({ id, hidden }) => !hidden && !ids.has(id));
}

/** Makes of each row one for each group: the `kept` columns, the group's label, and its values. */
export function unpivot(
  input: Plan,
  kept: readonly Named[],
  groups: readonly Melted[],
  labelName: string,
  valueNames: readonly string[],
): Expand {
  if (groups.length === 0)
    throw new PercikError('INVALID_QUERY', 'There is no column to unpivot. Name at least one.');
  const uneven = groups.find(({ values }) => values.length !== valueNames.length);
  if (uneven) {
    throw new PercikError(
      'INVALID_QUERY',
      `UNPIVOT names ${valueNames.length} value columns, but "${uneven.label}" has ${uneven.values.length}. Give each group as many.`,
    );
  }
  const columns = valueNames.map((name, i) => {
    const values = groups.map((group) => checkRowWise(group.values[i], 'unpivot'));
    checkAllText(name, values);
    return explained(`the unpivoted column "${name}"`, () => unify(values));
  });
  const keptExprs = kept.map(({ expr }) => checkRowWise(expr, 'unpivot'));
  const valueFields = columns.map((values, i) =>
    newField(valueNames[i], {
      type: values[0].type,
      nullable: values.some(({ nullable }) => nullable),
    }),
  );
  return {
    kind: 'expand',
    input,
    rows: groups.map(({ label }, row) => [
      ...keptExprs,
      literal(label, 'string'),
      ...columns.map((values) => values[row]),
    ]),
    output: [
      ...kept.map(({ field }) => field),
      newField(labelName, { type: 'string', nullable: false }),
      ...valueFields,
    ],
  };
}

/** A union would turn the other values into text, but unpivot does not. */
function checkAllText(name: string, values: readonly Expr[]): void {
  const other = values.find(({ type }) => type !== 'string' && type !== 'void');
  if (!other || !values.some(({ type }) => type === 'string')) return;
  throw new PercikError(
    'TYPE_MISMATCH',
    `The unpivoted column "${name}" would hold both string and ${other.type}. Cast the columns to one type.`,
  );
}
