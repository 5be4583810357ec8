import { isAggregate } from '../../expressions/definitions.ts';
import { newField, refTo, someExpr } from '../../expressions/expr.ts';
import type { Field } from '../../expressions/expr.ts';
import { findField, passThrough, resolveNamed } from '../../expressions/resolve.ts';
import type { Named } from '../../expressions/resolve.ts';
import { lookUp, sameName } from '../../expressions/scope.ts';
import type { Syntax } from '../../expressions/syntax.ts';
import type { Plan } from '../plan.ts';
import { aggregateNamed } from './aggregate.ts';
import { project, reachingBack } from './project.ts';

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
  const replacement = ({ name }: Field): Named | undefined =>
    added.find(({ field }) => sameName(name, field.name));
  const kept = input.output.map((field) => replacement(field) ?? passThrough(field));
  return selectNamed(input, [...kept, ...added.filter((named) => !kept.includes(named))]);
}

/** Like Spark, it passes over a name that no column has. */
export function drop(input: Plan, items: readonly Syntax[]): Plan {
  const names = (field: Field, item: Syntax): boolean => {
    if (item.kind === 'field') return findField(item, input.output) === field;
    return item.kind === 'name' && lookUp(item.name, [field])?.path.length === 0;
  };
  const kept = input.output.filter((field) => !items.some((item) => names(field, item)));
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
