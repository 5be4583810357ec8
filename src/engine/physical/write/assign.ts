// Spark's store assignment: which values may go into a column of another type, and as what.
import { PercikError } from '../../../common/errors.ts';
import { columnOf } from '../../columns/build.ts';
import type { ColumnData } from '../../columns/column.ts';
import { valuesOf } from '../../columns/read.ts';
import { sameName } from '../../expressions/scope.ts';
import {
  isArray,
  isInterval,
  isMap,
  isNested,
  isNumeric,
  isStruct,
  isTemporal,
  listElementType,
  structFields,
} from '../../types/data-type.ts';
import type { DataType, StructField } from '../../types/data-type.ts';
import { caster } from '../../types/values/cast.ts';
import { formatValue } from '../../types/values/format.ts';
import type { Value } from '../../types/values/value.ts';

type Assign = (value: Value) => Value;

function countsMonths(interval: DataType): boolean {
  return /year|month/.test(interval);
}

function simpleAssigner(from: DataType, to: DataType, column: string): Assign | undefined {
  const isAllowed =
    (to === 'string' && !isNested(from)) ||
    (isNumeric(from) && isNumeric(to)) ||
    (isTemporal(from) && isTemporal(to)) ||
    (isInterval(from) && isInterval(to) && countsMonths(from) === countsMonths(to));
  if (!isAllowed) return undefined;
  const cast = caster(from, to, true);
  return (value) => {
    const result = cast(value);
    if (result !== null || value === null) return result;
    throw new PercikError(
      'INVALID_CAST',
      `The value ${formatValue(value, from, 'cast')} does not fit the ${to} column "${column}", so nothing was written. Correct or filter out such values.`,
    );
  };
}

/** Nothing where the types do not go together. The members of structs are matched by name. */
export function assigner(from: DataType, to: DataType, column: string): Assign | undefined {
  if (from === to || from === 'void') return (value) => value;
  if ((isArray(from) && isArray(to)) || (isMap(from) && isMap(to))) {
    const assign = assigner(listElementType(from), listElementType(to), column);
    return assign && ((items) => items && (items as Value[]).map((item) => assign(item)));
  }
  if (!isStruct(from) || !isStruct(to)) return simpleAssigner(from, to, column);
  const given = structFields(from);
  const wanted = structFields(to);
  const members = wanted.flatMap(({ name, type }) => {
    const position = given.findIndex((member) => sameName(name, member.name));
    const assign = position >= 0 && assigner(given[position].type, type, column);
    return assign ? { position, assign } : [];
  });
  if (members.length !== wanted.length || given.length !== wanted.length) return undefined;
  return (items) =>
    items && members.map(({ position, assign }) => assign((items as Value[])[position]));
}

/** The types must have an `assigner`. */
export function assignColumn(column: ColumnData, { name, type }: StructField): ColumnData {
  if (column.type === type) return column;
  return columnOf(type, valuesOf(column).map(assigner(column.type, type, name) as Assign));
}

/** As in Spark, blanks at the end do not count. */
export function checkLengths(column: ColumnData, name: string, longest: number): void {
  for (const text of valuesOf(column) as (string | null)[]) {
    if (text === null || text.length <= longest || [...text.trimEnd()].length <= longest) continue;
    throw new PercikError(
      'INVALID_CAST',
      `The column "${name}" takes at most ${longest} characters, but "${text.slice(0, 60)}" has more, so nothing was written. Shorten such values, or declare the column as STRING.`,
    );
  }
}
