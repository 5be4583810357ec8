import { simpleKind } from '../definition.ts';
import { integral } from '../integral.ts';
import { isJsNumber } from '../values/rows.ts';

/** A value is a bigint. Users get a number wherever that is exact. */
export const longKind = simpleKind({
  type: 'long',
  sqlName: 'bigint',
  suffix: 'l',
  rank: 4,
  ...integral({ bits: 64, digits: 20 }, (whole) => whole),
  storage: { layout: 'long' },
  fromJs(value) {
    if (!isJsNumber(value) || !Number.isInteger(Number(value))) return null;
    const whole = BigInt(value);
    return BigInt.asIntN(64, whole) === whole ? whole : null;
  },
  toJs: (value: bigint) => (Number.isSafeInteger(Number(value)) ? Number(value) : value),
  fromDouble: (strict) => (value) => {
    if (value >= -(2 ** 63) && value < 2 ** 63) return BigInt(Math.trunc(value));
    if (strict) return null;
    if (Number.isNaN(value)) return 0n;
    return value > 0 ? 2n ** 63n - 1n : -(2n ** 63n);
  },
});
