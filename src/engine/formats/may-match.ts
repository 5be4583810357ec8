import type { Expr } from '../expressions/expr.ts';
import { compareValues } from '../types/values/compare.ts';
import type { Value } from '../types/values/value.ts';

/** No value of a column is below the first or above the second. */
export type Bounds = readonly [least: Value, most: Value];

const MIRRORED: Readonly<Record<string, string>> = {
  '=': '=',
  '<': '>',
  '<=': '>=',
  '>': '<',
  '>=': '<=',
};

/** False only if no row within the bounds can meet the condition. */
export function mayMatch(
  condition: Expr,
  boundsOf: (fieldId: number) => Bounds | undefined,
): boolean {
  if (condition.kind !== 'call') return true;
  const { name, args } = condition;
  const may = (part: Expr): boolean => mayMatch(part, boundsOf);
  if (name === 'and' || name === 'or') return name === 'and' ? args.every(may) : args.some(may);
  if (name === 'in')
    return args
      .slice(1)
      .some((choice) => may({ ...condition, name: '=', args: [args[0], choice] }));
  if (!Object.hasOwn(MIRRORED, name)) return true;
  const [field, constant] = args;
  if (field.kind === 'literal' && constant.kind === 'field')
    return may({ ...condition, name: MIRRORED[name], args: [constant, field] });
  const bounds = field.kind === 'field' ? boundsOf(field.id) : undefined;
  if (!bounds || constant.kind !== 'literal') return true;
  const [low, high] = bounds.map((bound) => compareValues(bound, constant.value));
  return (
    { '=': low <= 0 && high >= 0, '<': low < 0, '<=': low <= 0, '>': high > 0 }[name] ?? high >= 0
  );
}
