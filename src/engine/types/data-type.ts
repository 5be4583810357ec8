// What the rest of the engine asks about a type. The answers are declared in kinds/.
import { internalError } from '../../common/errors.ts';
import { remembering } from '../../common/remembering.ts';
import type { DataType, NumberStorage, TypeDefinition, TypeKind } from './definition.ts';
import { KINDS } from './kinds.ts';
import type { NumberType } from './kinds.ts';
import { elementType, isArray } from './kinds/array.ts';
import { isMap, mapParts } from './kinds/map.ts';
import { isStruct, structFields } from './kinds/struct.ts';
import { isSpan, isYearMonth } from './values/interval.ts';

export type {
  ArrayType,
  DataType,
  DecimalType,
  MapType,
  StructField,
  StructType,
  TypeKind,
} from './definition.ts';
export { arrayOf, elementType, isArray } from './kinds/array.ts';
export { decimalOf, decimalParts, isDecimal, MAX_PRECISION } from './kinds/decimal.ts';
export { entryType, isMap, listElementType, mapOf, mapParts } from './kinds/map.ts';
export { isStruct, structFields, structOf } from './kinds/struct.ts';

export function kindOfType(type: DataType): TypeKind {
  if (isSpan(type)) return isYearMonth(type) ? 'yearMonth' : 'dayTime';
  const [kind] = type.split(/[(<]/, 1);
  if (!Object.hasOwn(KINDS, kind)) throw internalError(`The type ${type} is unknown`);
  return kind as TypeKind;
}

export const definitionOfType: (type: DataType) => TypeDefinition = remembering((type) =>
  KINDS[kindOfType(type)].define(type as never, definitionOfType),
);

export function numberStorage(type: NumberType): NumberStorage {
  return definitionOfType(type).storage as NumberStorage;
}

/** Whether the type passes the test, or for an array, a map or a struct, whether any type within it does. */
export function containsType(type: DataType, test: (inner: DataType) => boolean): boolean {
  if (isArray(type)) return containsType(elementType(type), test);
  if (isMap(type)) return Object.values(mapParts(type)).some((part) => containsType(part, test));
  if (isStruct(type)) return structFields(type).some((member) => containsType(member.type, test));
  return test(type);
}

/** Maps have no order, so a type that is one or holds one cannot be compared or sorted. */
export function containsMap(type: DataType): boolean {
  if (isArray(type)) return containsMap(elementType(type));
  return isStruct(type) ? structFields(type).some((field) => containsMap(field.type)) : isMap(type);
}

export function isNested(type: DataType): boolean {
  return definitionOfType(type).family === 'nested';
}

export function isIntegral(type: DataType): boolean {
  return definitionOfType(type).family === 'integral';
}

export function isFloating(type: DataType): type is 'float' | 'double' {
  return definitionOfType(type).family === 'floating';
}

export function isNumeric(type: DataType): boolean {
  const { family } = definitionOfType(type);
  return family === 'integral' || family === 'floating' || family === 'decimal';
}

export function isInterval(type: DataType): boolean {
  return definitionOfType(type).family === 'interval';
}

export function isTemporal(type: DataType): type is 'date' | 'timestamp' {
  return definitionOfType(type).family === 'temporal';
}
