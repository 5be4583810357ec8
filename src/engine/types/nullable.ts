// A definition knows only values that are present. These add nulls, and the rules of every type.
import { PercikError } from '../../common/errors.ts';
import type { Cast, FormatStyle, TypeDefinition } from './definition.ts';
import { describeJs } from './values/rows.ts';
import type { Cell } from './values/rows.ts';
import type { Value } from './values/value.ts';

export function nullableFromJs({
  type,
  fromJs,
}: TypeDefinition): (value: unknown, where: string) => Value {
  return (value, where) => {
    if (value == null) return null;
    const converted = fromJs(value, where);
    if (converted !== null) return converted;
    throw new PercikError(
      'TYPE_MISMATCH',
      `${where} must be ${type}, but holds ${describeJs(value)}. Correct the value or the type.`,
    );
  };
}

export function nullableToJs({ toJs }: TypeDefinition): (value: Value) => Cell {
  return (value) => (value === null ? null : toJs(value as never));
}

export function formatNullable(
  value: Value,
  definition: TypeDefinition,
  style: FormatStyle,
): string {
  if (value === null) return style === 'show' ? 'NULL' : 'null';
  return definition.format(value as never, style);
}

/** Nothing where Spark has no cast between the two. */
export function nullableCast(
  source: TypeDefinition,
  target: TypeDefinition,
  strict: boolean,
): Cast<Value> | undefined {
  if (source.type === target.type) return (value) => value;
  const toText: Cast = (value) => source.format(value, 'cast');
  const cast = source.castTo?.(target, strict) ?? (target.type === 'string' ? toText : undefined);
  return cast && ((value) => (value === null ? null : cast(value as never)));
}
