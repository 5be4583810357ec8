import { PercikError } from '../../../common/errors.ts';
import { remembering } from '../../../common/remembering.ts';
import type { DataType, DecimalType, Kind } from '../definition.ts';
import {
  decimalToNumber,
  formatDecimal,
  formatJavaDecimal,
  parseDecimal,
  rescale,
  withinPrecision,
} from '../values/decimal.ts';

export const MAX_PRECISION = 38;

export function isDecimal(type: DataType): type is DecimalType {
  return type.startsWith('decimal(');
}

export function decimalOf(precision: number, scale: number): DecimalType {
  return `decimal(${precision},${scale})`;
}

export const decimalParts = remembering(
  (type: DecimalType): { readonly precision: number; readonly scale: number } => {
    const [precision, scale] = type.slice('decimal('.length, -1).split(',').map(Number);
    return { precision, scale };
  },
);

function checkedDecimal(precision: number, scale: number): DataType {
  if (precision >= 1 && precision <= MAX_PRECISION && scale <= precision) {
    return decimalOf(precision, scale);
  }
  throw new PercikError(
    'INVALID_ARGUMENT',
    `There is no type decimal(${precision},${scale}). ` +
      `Give from 1 to ${MAX_PRECISION} digits, and no more places than digits.`,
  );
}

/** A value is its digits without the point, as a bigint. */
export const decimalKind: Kind = {
  words: { decimal: 'decimal(10,0)', dec: 'decimal(10,0)', numeric: 'decimal(10,0)' },
  parseName(text) {
    const match = /^(?:decimal|dec|numeric)\s*\(\s*(\d+)\s*(?:,\s*(\d+)\s*)?\)$/i.exec(text);
    return match ? checkedDecimal(Number(match[1]), Number(match[2] ?? 0)) : undefined;
  },
  define(type: DecimalType) {
    const { precision, scale } = decimalParts(type);
    const fromPrinted = (value: unknown): bigint | null =>
      withinPrecision(parseDecimal(String(value), scale), precision);
    return {
      type,
      sqlName: type,
      family: 'decimal',
      storage: { layout: 'decimal' },
      fromJs: fromPrinted,
      toJs: (value: bigint) => decimalToNumber(value, scale),
      format: (value: bigint) => formatDecimal(value, scale),
      parse: () => fromPrinted,
      fromExact: (from) => (value) => withinPrecision(rescale(value, from, scale), precision),
      fromDouble: () => fromPrinted,
      castTo: (target, strict) =>
        target.type === 'string' && !strict
          ? (value: bigint) => formatJavaDecimal(value, scale)
          : target.fromExact?.(scale, strict),
    };
  },
};
