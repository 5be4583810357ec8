import { PercikError } from '../../../common/errors.ts';
import { ArgumentError, castTo } from '../../expressions/coerce.ts';
import type { Definition } from '../../expressions/definitions.ts';
import { byRowWith } from '../../expressions/evaluators.ts';
import { literal } from '../../expressions/expr.ts';
import type { Expr } from '../../expressions/expr.ts';
import { makeCall } from '../../expressions/make-call.ts';
import { decimalParts, isDecimal, isNumeric, isTemporal } from '../../types/data-type.ts';
import type { DecimalType } from '../../types/data-type.ts';
import { formatDecimal } from '../../types/values/decimal.ts';
import { constantOf, define, exposeAs, family, printedAs } from '../define.ts';
import { asDecimal } from '../rounding.ts';
import { DigitFormat } from './digit-format.ts';

/** A null format makes every result null, so any format with Spark's type for that will do. */
function formatOf([, format]: readonly Expr[]): DigitFormat {
  return new DigitFormat(constantOf<string | null>(format, 'format') ?? '9'.repeat(10));
}

const READING = {
  params: ['col string', 'format string'],
  returns: (args) => formatOf(args).type,
} as const satisfies Partial<Definition>;

export const to_number = define({
  ...READING,
  name: 'to_number',
  doc: 'The decimal that a text stands for in a format such as `$9,999.99`. `0` is a digit that must be there, and `S`, `MI` or `PR` a sign.',
  evaluate: byRowWith(({ args }) => {
    const format = formatOf(args);
    return (text: string) => {
      const number = format.read(text);
      if (number !== null) return number;
      throw new PercikError(
        'INVALID_CAST',
        `The text "${text.slice(0, 60)}" does not fit the format "${format.source}". Correct either, or use try_to_number to get null for it.`,
      );
    };
  }),
});

export const try_to_number = define({
  ...READING,
  name: 'try_to_number',
  doc: 'Like `to_number`, with null for a text that does not fit.',
  nullable: true,
  evaluate: byRowWith(({ args }) => {
    const format = formatOf(args);
    return (text: string) => format.read(text);
  }),
});

function bytesAsText([bytes, written]: Expr[]): Expr {
  const format = constantOf<string | null>(written, 'format')?.toLowerCase();
  if (format === 'hex' || format === 'base64') return makeCall(format, [bytes]);
  if (format === 'utf-8') return makeCall('decode', [bytes, literal(format, 'string')]);
  throw new ArgumentError('its format does not suit bytes. Choose from hex, base64 and utf-8.');
}

const WRITING = ['col any', 'format string'] as const;

export const to_char = define({
  name: 'to_char',
  aliases: ['to_varchar'],
  doc: 'A number as text in a format of `to_number`, a time in a pattern of `date_format`, or bytes as `hex`, `base64` or `utf-8`.',
  params: WRITING,
  coerce: ([value, format]) => {
    if (isTemporal(value.type) || value.type === 'binary') return [value, format];
    formatOf([value, format]);
    if (isNumeric(value.type)) return [asDecimal(value), format];
    if (value.type === 'string' || value.type === 'void')
      return [castTo(value, 'decimal(38,18)'), format];
    throw new ArgumentError(`it takes a number, a time or bytes, but got ${value.type}. Cast it.`);
  },
  rewrite: (args) => {
    if (isDecimal(args[0].type)) return undefined;
    return args[0].type === 'binary' ? bytesAsText(args) : makeCall('date_format', args);
  },
  returns: 'string',
  format: printedAs('to_char'),
  evaluate: byRowWith(({ args }) => {
    const format = formatOf(args);
    const { scale } = decimalParts(args[0].type as DecimalType);
    return (unscaled: bigint) => format.write(formatDecimal(unscaled, scale));
  }),
});

export const to_varchar = exposeAs('to_varchar', WRITING);

export const TO_NUMBER_FUNCTIONS = family(to_number, try_to_number, to_char);
