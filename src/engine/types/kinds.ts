import type { DataType, Kind, NumberStorage, TypeKind, YearMonthType } from './definition.ts';
import { arrayKind } from './kinds/array.ts';
import { binaryKind } from './kinds/binary.ts';
import { booleanKind } from './kinds/boolean.ts';
import { byteKind } from './kinds/byte.ts';
import { dateKind } from './kinds/date.ts';
import { decimalKind } from './kinds/decimal.ts';
import { doubleKind } from './kinds/double.ts';
import { floatKind } from './kinds/float.ts';
import { integerKind } from './kinds/integer.ts';
import { calendarKind, dayTimeKind, yearMonthKind } from './kinds/interval.ts';
import { longKind } from './kinds/long.ts';
import { mapKind } from './kinds/map.ts';
import { shortKind } from './kinds/short.ts';
import { stringKind } from './kinds/string.ts';
import { structKind } from './kinds/struct.ts';
import { timestampKind } from './kinds/timestamp.ts';
import { vectorKind } from './kinds/vector.ts';
import { voidKind } from './kinds/void.ts';

export const KINDS = {
  void: voidKind,
  boolean: booleanKind,
  byte: byteKind,
  short: shortKind,
  integer: integerKind,
  long: longKind,
  float: floatKind,
  double: doubleKind,
  decimal: decimalKind,
  string: stringKind,
  binary: binaryKind,
  date: dateKind,
  timestamp: timestampKind,
  yearMonth: yearMonthKind,
  dayTime: dayTimeKind,
  interval: calendarKind,
  vector: vectorKind,
  array: arrayKind,
  map: mapKind,
  struct: structKind,
} satisfies Record<TypeKind, Kind>;

/** The types that one word names, by each such word in lower case. */
export const TYPE_WORDS: ReadonlyMap<string, DataType> = new Map(
  Object.values(KINDS).flatMap(({ words }) => Object.entries(words)),
);

/** The types whose columns hold one JavaScript number a row. */
export type NumberType =
  | YearMonthType
  | {
      [Name in TypeKind]: (typeof KINDS)[Name] extends Kind<NumberStorage> ? Name : never;
    }[TypeKind & DataType];
