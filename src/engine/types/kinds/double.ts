import { simpleKind } from '../definition.ts';
import { decimalToNumber } from '../values/decimal.ts';
import { formatDouble, parseDouble } from '../values/doubles.ts';
import { isJsNumber } from '../values/rows.ts';

export const doubleKind = simpleKind({
  type: 'double',
  sqlName: 'double',
  suffix: 'd',
  family: 'floating',
  storage: { layout: 'number', array: Float64Array, hashedAs: 'double' },
  rank: 6,
  fromJs: (value) => (isJsNumber(value) ? Number(value) : null),
  toJs: (value: number) => value,
  format: formatDouble,
  parse: () => parseDouble,
  fromExact: (scale) => (value) => decimalToNumber(value, scale),
  fromDouble: () => (value) => value,
  castTo: (target, strict) => target.fromDouble?.(strict),
});
