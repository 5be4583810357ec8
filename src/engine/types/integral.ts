// What the types of whole numbers share.
import type { Cast, NumberStorage, TypeDefinition } from './definition.ts';
import { powerOfTen } from './values/decimal.ts';
import { isJsNumber } from './values/rows.ts';
import type { Value } from './values/value.ts';

interface Width {
  readonly bits: number;
  /** The precision of the decimal that Spark takes the type for. */
  readonly digits: number;
}

type Integral = Pick<
  TypeDefinition,
  'family' | 'range' | 'format' | 'parse' | 'fromExact' | 'castTo'
>;

/** The most significant first. */
function bytesOf(whole: bigint, bits: number): Uint8Array {
  return Uint8Array.from({ length: bits / 8 }, (_, i) =>
    Number(BigInt.asUintN(8, whole >> BigInt(bits - 8 * (i + 1)))),
  );
}

/** `toValue` makes the engine's value of a number that fits. */
export function integral({ bits, digits }: Width, toValue: (whole: bigint) => Value): Integral {
  const fit = (whole: bigint, strict: boolean): Value => {
    const wrapped = BigInt.asIntN(bits, whole);
    return strict && wrapped !== whole ? null : toValue(wrapped);
  };
  const least = -(1n << BigInt(bits - 1));
  return {
    family: 'integral',
    range: { bits, digits, least, most: -least - 1n },
    format: (value: number | bigint) => String(value),
    parse(strict) {
      const pattern = strict ? /^([+-]?)(\d+)$/ : /^([+-]?)(?=[\d.])(\d*)(?:\.\d*)?$/;
      return (text) => {
        const match = pattern.exec(text);
        return match && fit(BigInt(`${match[1]}0${match[2]}`), true);
      };
    },
    fromExact(scale, strict) {
      const unit = powerOfTen(scale);
      return (value) => fit(value / unit, strict);
    },
    castTo(target, strict) {
      if (target.type === 'binary') return (value: number | bigint) => bytesOf(BigInt(value), bits);
      const cast = target.fromExact?.(0, strict);
      return cast && ((value: number | bigint) => cast(BigInt(value)));
    },
  };
}

/** As in Java, a double is first clamped to 32 bits, and only then wrapped to fewer. */
function narrowFromDouble(bits: number, strict: boolean): Cast<number> {
  const limit = 2 ** (bits - 1);
  const spareBits = 32 - bits;
  return (value) => {
    if (value > -limit - 1 && value < limit) return value | 0;
    if (strict) return null;
    const clamped = Math.max(-(2 ** 31), Math.min(2 ** 31 - 1, value));
    return (clamped << spareBits) >> spareBits;
  };
}

/** A type of up to 32 bits. All are held in an Int32Array, so that one loop serves them all. */
export function narrowIntegral(
  width: Width,
): Omit<TypeDefinition<NumberStorage>, 'type' | 'sqlName'> {
  const spareBits = 32 - width.bits;
  return {
    ...integral(width, Number),
    storage: { layout: 'number', array: Int32Array, hashedAs: 'int' },
    fromJs(value) {
      if (!isJsNumber(value)) return null;
      const number = Number(value);
      return number === (number << spareBits) >> spareBits ? number : null;
    },
    toJs: (value: number) => value,
    fromDouble: (strict) => narrowFromDouble(width.bits, strict),
  };
}
