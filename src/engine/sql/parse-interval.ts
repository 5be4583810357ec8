import { MICROS_PER_DAY, MICROS_PER_SECOND } from '../types/values/calendar.ts';
import { parseDecimal } from '../types/values/decimal.ts';
import type { Interval } from '../types/values/interval.ts';
import { takeName } from './tokens.ts';
import type { Tokens } from './tokens.ts';

interface Part {
  readonly count: string;
  readonly unit: string;
}

const LONGEST_YEARS = 290_000;

const UNITS = new Map<string, { months?: number; micros?: number }>(
  Object.entries({
    YEAR: { months: 12 },
    MONTH: { months: 1 },
    WEEK: { micros: 7 * MICROS_PER_DAY },
    DAY: { micros: MICROS_PER_DAY },
    HOUR: { micros: 3600 * MICROS_PER_SECOND },
    MINUTE: { micros: 60 * MICROS_PER_SECOND },
    SECOND: { micros: MICROS_PER_SECOND },
    MILLISECOND: { micros: 1000 },
    MICROSECOND: { micros: 1 },
  }),
);

function unitOf(word: string): string {
  return word.toUpperCase().replace(/S$/, '');
}

function negated(count: string): string {
  return count.startsWith('-') ? count.slice(1) : `-${count.replace('+', '')}`;
}

/** `'1-2' YEAR TO MONTH` or `'1 02:03' DAY TO MINUTE`. Nothing if the text does not fit. */
function partsOfRange(text: string, from: string, to: string): Part[] {
  const names = from === 'YEAR' ? ['YEAR', 'MONTH'] : ['DAY', 'HOUR', 'MINUTE', 'SECOND'];
  const units = names.slice(names.indexOf(from), names.indexOf(to) + 1);
  const counts = text.replace(/^[+-]/, '').split(from === 'YEAR' ? '-' : /[ :]/);
  if (units.length < 2 || counts.length !== units.length) return [];
  return counts.map((count, i) => ({
    count: text.startsWith('-') ? `-${count}` : count,
    unit: units[i],
  }));
}

/** `'1 day 2 hours'`. */
function partsOfText(text: string): Part[] {
  const words = text.replace(/^interval\s+/i, '').split(/\s+/);
  return words.flatMap((count, i) => (i % 2 ? [] : { count, unit: unitOf(words[i + 1] ?? '') }));
}

function seesPart(tokens: Tokens): boolean {
  const at = tokens.sees('-') || tokens.sees('+') ? 1 : 0;
  const { kind } = tokens.peek(at);
  const unit = tokens.peek(at + 1);
  return (
    (kind === 'number' || kind === 'string') && unit.kind === 'word' && UNITS.has(unitOf(unit.text))
  );
}

function takeParts(tokens: Tokens): Part[] {
  if (!seesPart(tokens))
    return tokens.peek().kind === 'string' ? partsOfText(tokens.take().text.trim()) : [];
  const parts: Part[] = [];
  while (seesPart(tokens)) {
    const isNegative = tokens.acceptAny('-', '+') === '-';
    const written = tokens.take().text.trim();
    const count = isNegative ? negated(written) : written;
    const unit = unitOf(tokens.take().text);
    if (parts.length === 0 && tokens.accept('TO'))
      return partsOfRange(count, unit, unitOf(takeName(tokens, 'a unit')));
    parts.push({ count, unit });
  }
  return parts;
}

function isWellFormed({ count, unit }: Part): boolean {
  const form = unit === 'SECOND' ? /^[+-]?\d{1,12}(\.\d{1,6})?$/ : /^[+-]?\d{1,15}$/;
  return UNITS.has(unit) && form.test(count);
}

/** After INTERVAL: `3 DAYS`, `'3' DAY`, `'3 days 2 hours'` or `'3 02' DAY TO HOUR`. */
export function takeInterval(tokens: Tokens, sign: 1 | -1): Interval {
  const first = tokens.peek();
  const parts = takeParts(tokens);
  if (parts.length === 0 || !parts.every(isWellFormed))
    tokens.fail(
      'an interval is whole numbers with their units, as in INTERVAL 3 DAYS 2 HOURS',
      first,
    );
  let months = 0;
  let micros = 0;
  let hasTime = false;
  for (const { count, unit } of parts) {
    const size = UNITS.get(unit) ?? {};
    months += sign * Number(count) * (size.months ?? 0);
    micros +=
      sign *
      (unit === 'SECOND' ? Number(parseDecimal(count, 6)) : Number(count) * (size.micros ?? 0));
    hasTime ||= (size.micros ?? Infinity) < MICROS_PER_DAY;
  }
  if (Math.abs(months) / 12 + Math.abs(micros) / (365 * MICROS_PER_DAY) > LONGEST_YEARS)
    tokens.fail(`an interval is at most ${LONGEST_YEARS} years`, first);
  const written = parts.map(({ count, unit }) => `'${count}' ${unit}`).join(' ');
  return { months, micros, hasTime, text: `${sign > 0 ? '+' : '-'} INTERVAL ${written}` };
}
