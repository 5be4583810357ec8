import { simpleKind } from '../definition.ts';
import { decimalToNumber } from '../values/decimal.ts';
import { formatDouble, parseDouble } from '../values/doubles.ts';
import { isJsNumber } from '../values/rows.ts';

/** The double with the fewest digits that rounds to the same float. */
function shortestFloat(value: number): number {
  for (let digits = 1; digits < 9 && value !== 0; digits++) {
    const candidate = Number(value.toPrecision(digits));
    if (Math.fround(candidate) === value) return candidate;
  }
  return value === 0 ? value : Number(value.toPrecision(9));
}

export const floatKind = simpleKind(
  {
    type: 'float',
    sqlName: 'float',
    suffix: 'f',
    family: 'floating',
    storage: { layout: 'number', array: Float32Array, hashedAs: 'float' },
    rank: 5,
    fromJs: (value) => (isJsNumber(value) ? Math.fround(Number(value)) : null),
    toJs: (value: number) => value,
    format: (value: number) => formatDouble(shortestFloat(value)),
    parse: () => (text) => {
      const value = parseDouble(text);
      return value === null ? null : Math.fround(value);
    },
    fromExact: (scale) => (value) => Math.fround(decimalToNumber(value, scale)),
    fromDouble: () => Math.fround,
    castTo: (target, strict) => target.fromDouble?.(strict),
  },
  ['real'],
);
