import { isAggregate } from '../../expressions/definitions.ts';
import { newField, refTo, someExpr } from '../../expressions/expr.ts';
import type { Field } from '../../expressions/expr.ts';
import { fieldsNamed } from '../../expressions/field-index.ts';
import { findField, passThrough, resolveNamed } from '../../expressions/resolve.ts';
import type { Named } from '../../expressions/resolve.ts';
import { lookUp, nameParts } from '../../expressions/scope.ts';
import type { Syntax } from '../../expressions/syntax.ts';
import type { Plan } from '../plan.ts';
import { aggregateNamed } from './aggregate.ts';
import { project } from './project.ts';
import { reachingBack } from './reach-back.ts';

function selectNamed(input: Plan, columns: readonly Named[]): Plan {
  const aggregates = columns.some(({ expr }) => someExpr(expr, isAggregate));
  return aggregates ? aggregateNamed(input, [], columns) : project(input, columns);
}

export function select(plan: Plan, items: readonly Syntax[]): Plan {
  const build = (input: Plan): Plan =>
    selectNamed(
      input,
      items.flatMap((item) => resolveNamed(item, input.output)),
    );
  // After a join on names, each side's own key can still be asked for.
  const hasKeys = plan.kind === 'project' && plan.input.output.some(({ hidden }) => hidden);
  return hasKeys ? reachingBack(plan, build) : build(plan);
}

export function withoutHidden(plan: Plan): Plan {
  return plan.output.some(({ hidden }) => hidden) ? select(plan, [{ kind: 'star' }]) : plan;
}

/** Each item replaces the columns of its name, or else is added at the end. */
export function withColumns(input: Plan, items: readonly Syntax[]): Plan {
  const added = items.flatMap((item) => resolveNamed(item, input.output));
  const replacements = new Map(
    added.toReversed().map((named) => [named.field.name.toLowerCase(), named]),
  );
  const appended = new Set(added);
  const kept = input.output.map((field) => {
    const replacement = replacements.get(field.name.toLowerCase());
    if (replacement) appended.delete(replacement);
    return replacement ?? passThrough(field);
  });
  return selectNamed(input, [...kept, ...appended]);
}

/** Like Spark, it passes over a name that no column has. */
export function drop(input: Plan, items: readonly Syntax[]): Plan {
  const namedBy = (item: Syntax): Field | Field[] => {
    if (item.kind === 'field') return findField(item, input.output) ?? [];
    if (item.kind !== 'name') return [];
    return [item.name, ...nameParts(item.name)]
      .flatMap((name) => fieldsNamed(input.output, name))
      .filter((field) => lookUp(item.name, [field])?.path.length === 0);
  };
  const dropped = new Set(items.flatMap(namedBy));
  const kept = input.output.filter((field) => !dropped.has(field));
  return project(input, kept.map(passThrough));
}

export function rename(
  input: Plan,
  nameOf: (field: Field, index: number) => string | undefined,
): Plan {
  const columns = input.output.map((field, index): Named => {
    const name = nameOf(field, index);
    if (name === undefined) return passThrough(field);
    return { expr: refTo(field), field: newField(name, field, field.metadata) };
  });
  return project(input, columns);
}
