import { isDecimal, isFloating, isIntegral, isNumeric } from '../../types/data-type.ts';
import type { DataType } from '../../types/data-type.ts';
import { MICROS_PER_DAY } from '../../types/values/calendar.ts';
import { caster } from '../../types/values/cast.ts';
import { timeParser } from '../../types/values/time-parsers.ts';
import type { TimeParserPolicy } from '../../types/values/time-parsers.ts';
import type { Value } from '../../types/values/value.ts';
import { EXPONENT_NOTE, isExponentCode, LETTERED_NOTE, LOOK_ALIKES } from './look-alikes.ts';
import { parseDouble, parseIsoDate, parseIsoTimestamp, parseWhole } from './plain-values.ts';
import type { ByteParser } from './plain-values.ts';
import { parseWrittenDate } from './written-dates.ts';
import type { DateOrder } from './written-dates.ts';
import { parseWrittenNumber } from './written-numbers.ts';
import type { DecimalMark } from './written-numbers.ts';

/** One way to read a column's text. A column takes the first on its ladder that fits every cell. */
export type Reading = { readonly type: DataType; readonly policy?: TimeParserPolicy } & (
  | { readonly kind: 'number'; readonly mark: DecimalMark; readonly shunsCodes?: boolean }
  | { readonly kind: 'date'; readonly order: DateOrder }
  | { readonly kind: 'pattern'; readonly pattern: string }
  | { readonly kind: 'boolean' }
  /** Whole numbers that only text can keep: with leading zeros, or too long for a long. */
  | { readonly kind: 'digits' }
  /** Codes that a later reading would take for numbers. */
  | { readonly kind: 'look-alike'; readonly form: keyof typeof LOOK_ALIKES }
  /** Capitals such as country codes, among which "NA" is one. */
  | { readonly kind: 'codes' }
  | { readonly kind: 'text' }
  /** Text as it stands, with no markers of missing values. */
  | { readonly kind: 'verbatim' }
  /** For a declared type: a cell that does not fit is null, and its row malformed. */
  | { readonly kind: 'cast'; readonly pattern?: string }
);

/** How a file spells its values, as far as that is given or can be told from its first lines. */
export interface Spelling {
  /** In order of preference. */
  readonly marks: readonly DecimalMark[];
  readonly orders: readonly DateOrder[];
  readonly dateFormat?: string;
  readonly timestampFormat?: string;
  /** How those two patterns are read. */
  readonly policy?: TimeParserPolicy;
}

export function inferringLadder({
  marks,
  orders,
  dateFormat,
  timestampFormat,
  policy,
}: Spelling): Reading[] {
  const numbers = (mark: DecimalMark): Reading[] =>
    (['integer', 'long', 'double'] as const).map((type) => ({ kind: 'number', type, mark }));
  const dates = (type: 'date' | 'timestamp', pattern: string | undefined): Reading[] =>
    pattern
      ? [{ kind: 'pattern', type, pattern, policy }]
      : orders.map((order) => ({ kind: 'date', type, order }));
  const [integer, long, ...otherNumbers] = marks.flatMap(numbers);
  const temporal = [...dates('date', dateFormat), ...dates('timestamp', timestampFormat)];
  return [
    ...temporal.filter(({ kind }) => kind === 'pattern'),
    { kind: 'look-alike', type: 'string', form: 'address' },
    integer,
    long,
    { kind: 'digits', type: 'string' },
    // 12E3 is a code among its like and whole numbers, and a number among fractions.
    { kind: 'number', type: 'double', mark: marks[0], shunsCodes: true },
    { kind: 'look-alike', type: 'string', form: 'exponent' },
    ...otherNumbers,
    ...temporal.filter(({ kind }) => kind !== 'pattern'),
    { kind: 'boolean', type: 'boolean' },
    { kind: 'codes', type: 'string' },
    { kind: 'text', type: 'string' },
  ];
}

export function declaredLadder(type: DataType, spelling: Spelling): Reading[] {
  if (type === 'string') return [{ kind: 'verbatim', type }];
  const pattern = { date: spelling.dateFormat, timestamp: spelling.timestampFormat }[
    type as string
  ];
  const inferred = inferringLadder(spelling).filter((reading) => reading.type === type);
  const fitting: Reading[] =
    inferred.length === 0 && isNumeric(type)
      ? spelling.marks.map((mark) => ({ kind: 'number', type, mark }))
      : inferred;
  return [...fitting, { kind: 'cast', type, pattern, policy: spelling.policy }];
}

/** The reading that gives other values for text that both fit, as 1.234 and 3/4/2024 do. */
export function rivalOf(reading: Reading, ladder: readonly Reading[]): Reading | undefined {
  if (reading.kind === 'number') {
    const other = ladder.findLast((rung) => rung.kind === 'number' && rung.mark !== reading.mark);
    return other && { ...other, type: 'double' };
  }
  if (reading.kind !== 'date') return undefined;
  return ladder.findLast(
    (rung) => rung.kind === 'date' && rung.order !== reading.order && rung.type === reading.type,
  );
}

/** The reader for a reading's commonest spelling, if it has one. */
export function byteParserOf(reading: Reading): ByteParser | undefined {
  const { kind, type } = reading;
  if (kind === 'date') return type === 'date' ? parseIsoDate : parseIsoTimestamp;
  if (kind !== 'number' || isDecimal(type)) return undefined;
  if (isIntegral(type)) return parseWhole;
  return reading.mark === '.' ? parseDouble : undefined;
}

/** Gives `undefined` for text that does not fit. It may note what users should be told. */
export type TextParser = (text: string, notes: Set<string>) => Value | undefined;

const NOT_FINITE = new Map([
  ['NaN', NaN],
  ...['Inf', 'inf', 'Infinity'].flatMap(
    (name) =>
      [
        [name, Infinity],
        [`+${name}`, Infinity],
        [`-${name}`, -Infinity],
      ] as const,
  ),
]);

export const SHORT_YEAR_NOTE = 'short year';
export const UNIT_NOTE = 'unit ';

function numberParser(type: DataType, mark: DecimalMark, shunsCodes = false): TextParser {
  const cast = caster('string', type, true);
  return (text, notes) => {
    if (isFloating(type) && NOT_FINITE.has(text)) return NOT_FINITE.get(text);
    if (shunsCodes && isExponentCode(text)) return undefined;
    const number = parseWrittenNumber(text, mark);
    if (!number || (!number.isWhole && isIntegral(type))) return undefined;
    if (number.unit) notes.add(UNIT_NOTE + number.unit);
    if (number.unit && /^[A-Z]{2,3}\d+$/.test(text)) notes.add(LETTERED_NOTE + number.unit);
    return cast(number.plain) ?? undefined;
  };
}

export function textParserOf(reading: Reading): TextParser {
  const { type } = reading;
  const inUnits = (micros: number | null): number | undefined =>
    micros === null ? undefined : type === 'date' ? Math.floor(micros / MICROS_PER_DAY) : micros;
  if ('pattern' in reading && reading.pattern) {
    const parse = timeParser(reading.pattern, reading.policy);
    return (text) => inUnits(parse(text));
  }
  switch (reading.kind) {
    case 'number':
      return numberParser(type, reading.mark, reading.shunsCodes);
    case 'date':
      return (text, notes) => {
        const date = parseWrittenDate(text, reading.order);
        if (date?.hasShortYear) notes.add(SHORT_YEAR_NOTE);
        return !date || (date.hasTime && type === 'date') ? undefined : inUnits(date.micros);
      };
    case 'boolean':
      return (text) =>
        /^(true|wahr)$/i.test(text) ? true : /^(false|falsch)$/i.test(text) ? false : undefined;
    case 'digits':
      return (text) => (/^[-+]?\d+$/.test(text) ? text : undefined);
    case 'look-alike':
      return (text, notes) => {
        if (isExponentCode(text)) notes.add(EXPONENT_NOTE);
        return LOOK_ALIKES[reading.form].test(text) ? text : undefined;
      };
    case 'codes':
      return (text) => (/^[A-Z]{2,5}$/.test(text) ? text : undefined);
    default: {
      const cast = caster('string', type, true);
      return (text) => cast(text) ?? undefined;
    }
  }
}
