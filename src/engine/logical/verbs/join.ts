import { invalidArgument } from '../../../common/arguments.ts';
import { conjunction } from '../../expressions/conjuncts.ts';
import { newField, refTo, replaceExpr, sameExpr, substitute } from '../../expressions/expr.ts';
import type { Expr, Field } from '../../expressions/expr.ts';
import { fieldWithId } from '../../expressions/field-index.ts';
import { makeCall } from '../../expressions/make-call.ts';
import { explained, passThrough } from '../../expressions/resolve.ts';
import type { Named } from '../../expressions/resolve.ts';
import { fieldNamed, sameName } from '../../expressions/scope.ts';
import type { Syntax } from '../../expressions/syntax.ts';
import { identityOf } from '../plan.ts';
import type { Join, JoinKind, Plan } from '../plan.ts';
import { describeJs } from '../../types/values/from-js.ts';
import { checkRowWise, project } from './project.ts';
import { resolveCondition } from './rows.ts';

const KINDS = new Map<string, JoinKind>(
  Object.entries({
    inner: 'inner cross',
    left: 'left leftouter',
    right: 'right rightouter',
    full: 'full outer fullouter',
    semi: 'semi leftsemi',
    anti: 'anti leftanti',
  }).flatMap(([kind, names]) => names.split(' ').map((name) => [name, kind as JoinKind])),
);

export function joinKind(how: string): JoinKind {
  const kind = KINDS.get(String(how).toLowerCase().replace(/[_ ]/g, ''));
  if (kind) return kind;
  throw invalidArgument(
    `There is no join ${describeJs(how)}. Give inner, left, right, full, semi, anti or cross.`,
  );
}

/** The same table under new ids, which still answer to the columns taken from the old one. */
export function copyOf(plan: Plan, changes: Partial<Field> = {}, frame?: number): Plan {
  // A column that is selected twice is still one column, and so its name is not ambiguous.
  const ids = new Map(plan.output.map((field) => [field.id, newField(field.name, field).id]));
  const copy = (field: Field): Named => ({
    expr: refTo(field),
    field: {
      ...field,
      ...changes,
      id: ids.get(field.id) as number,
      original: { id: field.id, frame },
    },
  });
  return project(plan, plan.output.map(copy));
}

export function joinPlans(
  left: Plan,
  right: Plan,
  how: JoinKind,
  condition: Expr | undefined,
  mark?: Field,
): Join {
  const side = ({ output }: Plan, isPadded: boolean): readonly Field[] =>
    isPadded ? output.map((field) => ({ ...field, nullable: true })) : output;
  const others = mark
    ? [mark]
    : how === 'semi' || how === 'anti'
      ? []
      : side(right, how === 'left' || how === 'full');
  return {
    kind: 'join',
    inputs: [left, right],
    how,
    condition,
    output: [...side(left, how === 'right' || how === 'full'), ...others],
  };
}

/** In a self-join both sides have the same ids, so the right one gets new ones. */
export function apart(left: Plan, right: Plan): Plan {
  const collides = right.output.some(({ id }) => fieldWithId(left.output, id));
  if (!collides) return right;
  const frame = identityOf(right);
  return copyOf(right, {}, frame === identityOf(left) ? undefined : frame);
}

export function joinOn(left: Plan, given: Plan, how: JoinKind, on: Syntax | undefined): Join {
  const right = apart(left, given);
  const condition =
    on && checkRowWise(resolveCondition(on, [...left.output, ...right.output]), 'a join condition');
  // As in Spark, `df.col("id").eq(df.col("id"))` is taken to mean one from each side.
  const across = (part: Expr): Expr | undefined =>
    part.kind === 'call' && /^(=|<=>)$/.test(part.name) && sameExpr(part.args[0], part.args[1])
      ? {
          ...part,
          args: [part.args[0], substitute(part.args[1], given.output, right.output.map(refTo))],
        }
      : undefined;
  return joinPlans(left, right, how, condition && replaceExpr(condition, across));
}

export function equalities(
  left: readonly Field[],
  right: readonly Field[],
  operator: '=' | '<=>',
): Expr | undefined {
  return conjunction(
    left.map((field, i) =>
      explained(`a match on "${field.name}"`, () =>
        makeCall(operator, [refTo(field), refTo(right[i])]),
      ),
    ),
  );
}

/** As in Spark, a join on names takes the first of several columns that share a name. */
function firstNamed(name: string, fields: readonly Field[]): Field {
  const shown = fields.filter(({ hidden }) => !hidden);
  const first =
    shown.find((field) => field.name === name) ?? shown.find((field) => sameName(name, field.name));
  return first ?? fieldNamed(name, fields);
}

/** Each key appears once, first. The sides' own keys stay as hidden columns. */
export function joinUsing(left: Plan, given: Plan, how: JoinKind, names: readonly string[]): Plan {
  const right = apart(left, given);
  const [leftKeys, rightKeys] = [left, right].map(({ output }) =>
    names.map((name) => firstNamed(name, output)),
  );
  const joined = joinPlans(left, right, how, equalities(leftKeys, rightKeys, '='));
  const own = ({ id }: Field): Field | undefined => fieldWithId(joined.output, id);
  const keys = leftKeys.map((key, i): Named => {
    if (how !== 'full') return passThrough(own(how === 'right' ? rightKeys[i] : key) as Field);
    const expr = makeCall(
      'coalesce',
      [key, rightKeys[i]].map((side) => refTo(own(side) as Field)),
    );
    return { expr, field: newField(key.name, expr) };
  });
  const keyIds = new Set([...leftKeys, ...rightKeys].map(({ id }) => id));
  const shownIds = new Set(keys.map(({ field }) => field.id));
  const isKey = ({ id }: Field): boolean => keyIds.has(id);
  const hidden = joined.output.filter((field) => isKey(field) && !shownIds.has(field.id));
  const rest = [
    ...hidden.map((field) => ({ ...field, hidden: true })),
    ...joined.output.filter((field) => !isKey(field)),
  ];
  return project(joined, [...keys, ...rest.map(passThrough)]);
}
