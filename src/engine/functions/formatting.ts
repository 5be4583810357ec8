import { ArgumentError, castTo } from '../expressions/coerce.ts';
import { byRowWith } from '../expressions/evaluators.ts';
import { isFloating, isNumeric } from '../types/data-type.ts';
import { formatValue } from '../types/values/format.ts';
import { numberFormatter } from '../types/values/number-patterns.ts';
import { printf } from '../types/values/printf.ts';
import type { Value } from '../types/values/value.ts';
import { define, family, memoized } from './define.ts';

export const format_number = define({
  name: 'format_number',
  doc: "The number as text such as `12,345.68`, to `d` places or in a pattern such as `lit('#,##0.0#')`.",
  params: ['col numeric', 'd any plain'],
  coerce: ([value, format]) => {
    if (format.type === 'string') return [value, format];
    if (isNumeric(format.type) || format.type === 'void') return [value, castTo(format, 'integer')];
    throw new ArgumentError(
      `its d must be a number of places or a pattern, but is ${format.type}.`,
    );
  },
  returns: 'string',
  nullable: true,
  evaluate: byRowWith(({ args: [{ type }] }) => {
    const formatterOf = memoized(numberFormatter);
    return (value: Value, format: number | string) => {
      if (typeof format === 'number' && format < 0) return null;
      return formatterOf(format)(
        isFloating(type) ? (value as number) : formatValue(value, type, 'cast'),
      );
    };
  }),
});

export const format_string = define({
  name: 'format_string',
  aliases: ['printf'],
  doc: "Values put into a pattern such as `%s`, `%05d` or `%,.2f`. It has Java's flags, and its letters but for `%a`, `%h` and `%t`.",
  params: ['format =string plain', '...cols? any'],
  evaluate: byRowWith(
    ({ args }) => {
      const types = args.slice(1).map(({ type }) => type);
      return (pattern: string | null, ...values: Value[]) =>
        pattern === null ? null : printf(pattern, values, types);
    },
    { takesNulls: true },
  ),
});

export const FORMATTING_FUNCTIONS = family(format_number, format_string);
