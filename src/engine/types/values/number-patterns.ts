// Java's DecimalFormat, by which format_number writes.
import { invalidArgument } from '../../../common/arguments.ts';
import { unsupported } from '../../../common/errors.ts';
import { digitsOf, exponentOf, groupDigits, roundedText } from './digits.ts';
import type { Digits } from './digits.ts';

/** A double, or the text of a whole or decimal number. */
export type NumberFormatter = (value: number | string) => string;

interface Affixes {
  readonly prefix: string;
  readonly suffix: string;
}

interface Layout {
  readonly positive: Affixes;
  readonly negative: Affixes;
  readonly leastWhole: number;
  readonly leastPlaces: number;
  readonly mostPlaces: number;
  /** 0 for no commas. */
  readonly groupSize: number;
  readonly endsInPoint: boolean;
  /** 0 for no exponent. */
  readonly exponentDigits: number;
  /** 2 for a percentage. */
  readonly shift: number;
}

/** Java writes no more places of a double than this. */
const MOST_PLACES = 340;

const AFFIX = "((?:'[^']*'|[^#0,.;'])*)";
const SIDE = `${AFFIX}([#0,.]*)(?:E(0+))?${AFFIX}`;
const PATTERN = new RegExp(`^${SIDE}(?:;${SIDE})?$`);
const QUOTED = /'((?:[^']|'')*)'/g;

function affixesOf(prefix: string, suffix: string): Affixes {
  const plain = (text: string): string =>
    text.replace(QUOTED, (_, inner: string) => inner.replaceAll("''", "'") || "'");
  return { prefix: plain(prefix), suffix: plain(suffix) };
}

function layoutOf(pattern: string): Layout {
  const match = PATTERN.exec(pattern);
  const body = match && /^([#,]*[0,]*)(?<!,)(?:(\.)(0*)(#*))?$/.exec(match[2]);
  if (!match || !body) {
    throw invalidArgument(
      `"${pattern}" is no number pattern. Write 0 for a digit and # for an optional one, as in "#,##0.0#".`,
    );
  }
  const [, prefix, , exponent = '', suffix, negativePrefix = '', , , negativeSuffix = ''] = match;
  const [, whole, point, zeros = '', optional = ''] = body;
  const symbols = (prefix + suffix).replace(QUOTED, '');
  if (symbols.includes('¤') || (exponent && !/^(0+|#)$/.test(whole)))
    throw unsupported(`the number pattern "${pattern}"`, 'Write one such as "$0.00" or "0.0E0".');
  const positive = affixesOf(prefix, suffix);
  const hasNegative =
    negativePrefix + negativeSuffix !== '' &&
    (negativePrefix !== prefix || negativeSuffix !== suffix);
  // Java reads "#.##" as "0.##", and ".##" as ".0#".
  const impliesZero = point !== undefined && !match[2].includes('0');
  return {
    positive,
    negative: hasNegative
      ? affixesOf(negativePrefix, negativeSuffix)
      : { ...positive, prefix: `-${positive.prefix}` },
    leastWhole: impliesZero && whole ? 1 : whole.replace(/[#,]/g, '').length,
    leastPlaces: impliesZero && !whole ? Math.min(1, optional.length) : zeros.length,
    mostPlaces: zeros.length + optional.length,
    groupSize: whole.includes(',') ? whole.length - 1 - whole.lastIndexOf(',') : 0,
    endsInPoint: point !== undefined && zeros + optional === '',
    exponentDigits: exponent.length,
    shift: symbols.includes('%') ? 2 : symbols.includes('‰') ? 3 : 0,
  };
}

function plainText(digits: Digits, layout: Layout): string {
  const [integer, places = ''] = roundedText(digits, layout.mostPlaces, 'half even').split('.');
  const fraction = places.replace(/0+$/, '').padEnd(layout.leastPlaces, '0');
  const whole = integer.replace(/^0/, '').padStart(layout.leastWhole, '0');
  const grouped = groupDigits(whole || (fraction ? '' : '0'), layout.groupSize);
  return fraction || layout.endsInPoint ? `${grouped}.${fraction}` : grouped;
}

function scientificText(digits: Digits, layout: Layout): string {
  const { leastWhole, mostPlaces, exponentDigits } = layout;
  const exponent =
    digits.unscaled === 0n
      ? 0
      : exponentOf(digits, leastWhole + mostPlaces, 'half even') + 1 - leastWhole;
  const mantissa = plainText({ ...digits, scale: digits.scale + exponent }, layout);
  return `${mantissa}E${exponent < 0 ? '-' : ''}${String(Math.abs(exponent)).padStart(exponentDigits, '0')}`;
}

function magnitudeText(value: number | string, layout: Layout): string {
  const write = layout.exponentDigits > 0 ? scientificText : plainText;
  if (typeof value === 'string') {
    const { unscaled, scale } = digitsOf(value);
    return write({ unscaled, scale: scale - layout.shift }, layout);
  }
  const shifted = value * 10 ** layout.shift;
  if (!Number.isFinite(shifted)) return '∞';
  // Where the digits that a double prints with end in a tie, its exact value decides.
  const printed = digitsOf(String(shifted));
  const mayTie =
    printed.unscaled % 10n === 5n &&
    (layout.exponentDigits > 0 || printed.scale === layout.mostPlaces + 1);
  return write(mayTie ? digitsOf(shifted.toPrecision(100)) : printed, layout);
}

/** Writes numbers in a pattern such as `#,##0.00`, or with commas and so many places. */
export function numberFormatter(format: string | number): NumberFormatter {
  const places = typeof format === 'number' ? Math.min(format, MOST_PLACES) : 0;
  const grouped = places > 0 ? `#,##0.${'0'.repeat(places)}` : '#,##0';
  const layout = layoutOf(typeof format === 'string' && format ? format : grouped);
  return (value) => {
    if (Number.isNaN(value)) return 'NaN';
    const isNegative = Number(value) < 0 || Object.is(value, -0);
    const { prefix, suffix } = isNegative ? layout.negative : layout.positive;
    return prefix + magnitudeText(value, layout) + suffix;
  };
}
