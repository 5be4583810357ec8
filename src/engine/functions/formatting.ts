import { distance } from 'fastest-levenshtein';
import { invalidArgument } from '../../common/arguments.ts';
import { byRow, byRowWith } from '../expressions/evaluators.ts';
import { formatValue } from '../values/format.ts';
import type { Value } from '../values/value.ts';
import { define, memoized } from './define.ts';

function fixed(
  places: number,
  roundingMode: 'halfEven' | 'halfExpand',
  useGrouping: boolean,
): Intl.NumberFormat {
  const digits = Math.min(places, 20);
  return new Intl.NumberFormat('en-US', {
    minimumFractionDigits: digits,
    maximumFractionDigits: digits,
    roundingMode,
    useGrouping,
  });
}

export const format_number = define({
  name: 'format_number',
  doc: 'The number as text such as `12,345.68`.',
  params: ['col numeric', 'places integer'],
  returns: 'string',
  nullable: true,
  evaluate: byRowWith(({ args: [{ type }] }) => {
    const formatOf = memoized((places: number) => fixed(places, 'halfEven', true));
    return (value: Value, places: number) => {
      // Java rounds a double's exact value, not the digits that it prints with.
      const exact =
        typeof value === 'number' ? value.toFixed(40) : formatValue(value, type, 'cast');
      return places < 0 ? null : formatOf(places).format(exact as `${number}`);
    };
  }),
});

export const format_string = define({
  name: 'format_string',
  aliases: ['printf'],
  doc: 'Values put into a pattern with `%s`, `%d` and `%.2f`, which take a width and the flags `-`, `0` and `,`.',
  params: ['format =string', '...cols? any'],
  evaluate: byRowWith(
    ({ args }) =>
      (pattern: string | null, ...values: Value[]) => {
        let next = 0;
        const fill = (
          found: string,
          flags: string,
          width: string,
          places: string | undefined,
          kind: string,
        ): string => {
          if (kind === '%') return '%';
          if (!'sdf'.includes(kind) || next === values.length) {
            throw invalidArgument(
              `format_string cannot fill "${found}". Use %s, %d or %f, with one value for each.`,
            );
          }
          const [value, plain] = [
            values[next],
            formatValue(values[next], args[++next].type, 'cast'),
          ];
          const digits = kind === 'd' ? 0 : Number(places ?? 6);
          const text =
            kind === 's' || value === null
              ? plain.slice(0, Number(places ?? Infinity))
              : fixed(digits, 'halfExpand', flags.includes(',')).format(plain as `${number}`);
          if (flags.includes('-')) return text.padEnd(Number(width));
          if (!flags.includes('0') || value === null) return text.padStart(Number(width));
          return text.replace(
            /^(-?)(.*)/,
            (_, sign, rest) => sign + rest.padStart(Number(width) - sign.length, '0'),
          );
        };
        return pattern?.replace(/%([-0,]*)(\d{0,4})(?:\.(\d+))?(.)/g, fill) ?? null;
      },
    { takesNulls: true },
  ),
});

export const levenshtein = define({
  name: 'levenshtein',
  doc: 'The number of edits between two texts.',
  params: ['left string', 'right string'],
  returns: 'integer',
  evaluate: byRow(distance),
});
