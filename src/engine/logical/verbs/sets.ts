import { PercikError } from '../../../common/errors.ts';
import { castTo, unify } from '../../expressions/coerce.ts';
import { literal, newField, refTo } from '../../expressions/expr.ts';
import type { Expr } from '../../expressions/expr.ts';
import { fieldsNamed, positionOfId } from '../../expressions/field-index.ts';
import { makeCall } from '../../expressions/make-call.ts';
import { mergedParts } from '../../expressions/nulls.ts';
import { explained, passThrough } from '../../expressions/resolve.ts';
import { fieldNamed } from '../../expressions/scope.ts';
import { overWindow } from '../../expressions/window.ts';
import { ASCENDING } from '../../compute/sort-rows.ts';
import { idsOf } from '../plan.ts';
import type { Plan } from '../plan.ts';
import { apart, equalities, joinPlans } from './join.ts';
import { project } from './project.ts';
import { distinct } from './rows.ts';

/** The tables with their columns, matched by position, cast to common types. */
function aligned(plans: readonly Plan[], verb: string): Plan[] {
  const widths = plans.map(({ output }) => output.length);
  if (widths.some((width) => width !== widths[0])) {
    throw new PercikError(
      'INVALID_QUERY',
      `${verb} needs tables with as many columns, but they have ${widths.join(' and ')}. Select the same columns from each.`,
    );
  }
  const types = plans[0].output.map(({ name }, i) =>
    explained(
      `the ${verb} of "${name}"`,
      () => unify(plans.map(({ output }) => refTo(output[i])))[0].type,
    ),
  );
  return plans.map((plan) => {
    if (plan.output.every(({ type }, i) => type === types[i])) return plan;
    const columns = plan.output.map((field, i) => {
      const expr = castTo(refTo(field), types[i]);
      return field.type === types[i]
        ? passThrough(field)
        : { expr, field: newField(field.name, expr) };
    });
    return project(plan, columns);
  });
}

export function union(plans: readonly Plan[]): Plan {
  const inputs = aligned(plans, 'union');
  const output = inputs[0].output.map((field, i, all) => ({
    // A column that the first table holds twice may be two different ones in the others.
    ...(positionOfId(all, field.id) === i ? field : newField(field.name, field)),
    nullable: inputs.some((input) => input.output[i].nullable),
    parts: mergedParts(inputs.map((input) => input.output[i])),
  }));
  return { kind: 'union', inputs, columns: inputs.map((input) => idsOf(input.output)), output };
}

export function unionByName(left: Plan, right: Plan, allowsMissing: boolean): Plan {
  const has = ({ output }: Plan, name: string): boolean => fieldsNamed(output, name).length > 0;
  const names = [...left.output, ...right.output.filter(({ name }) => !has(left, name))].map(
    ({ name }) => name,
  );
  const arranged = (plan: Plan): Plan =>
    project(
      plan,
      names.map((name) => {
        const missing = literal(null, 'void');
        return allowsMissing && !has(plan, name)
          ? { expr: missing, field: newField(name, missing) }
          : passThrough(fieldNamed(name, plan.output));
      }),
    );
  return union([arranged(left), arranged(right)]);
}

/** Numbers the copies of each row, so that they can be matched one for one. */
function numbered(plan: Plan): Plan {
  const keys: Expr[] = plan.output.map(refTo);
  const expr = overWindow(makeCall('row_number', []), {
    keys,
    order: keys.slice(0, 1),
    directions: [ASCENDING],
  });
  return project(plan, [...plan.output.map(passThrough), { expr, field: newField('copy', expr) }]);
}

/** Nulls match each other here. With `all`, repeated rows count; without, each is given once. */
export function setOperation(
  verb: 'intersect' | 'except',
  plans: readonly [Plan, Plan],
  all: boolean,
): Plan {
  const [own, other] = aligned(plans, verb);
  const [left, right] = [own, apart(own, other)].map((plan) => (all ? numbered(plan) : plan));
  const joined = {
    ...joinPlans(
      left,
      right,
      verb === 'intersect' ? 'semi' : 'anti',
      equalities(left.output, right.output, '<=>'),
    ),
    output: own.output,
  };
  return all ? joined : distinct(joined);
}
