import { literal } from '../expressions/expr.ts';
import type { Literal } from '../expressions/expr.ts';
import { callOf } from '../expressions/syntax.ts';
import type { Syntax } from '../expressions/syntax.ts';
import { caster } from '../types/values/cast.ts';
import {
  DAY,
  fitsBits,
  formatUnits,
  INTERVAL_UNITS,
  isYearMonth,
  parseUnits,
  spanWith,
} from '../types/values/interval.ts';
import { takeName } from './tokens.ts';
import type { Tokens } from './tokens.ts';

function unitOf(word: string): string {
  return word.toLowerCase().replace(/s$/, '');
}

function negated(count: string): string {
  return count.startsWith('-') ? count.slice(1) : `-${count.replace(/^\+/, '')}`;
}

/** Whether a count and its unit come so many tokens ahead. */
function seesPart(tokens: Tokens, ahead = 0): boolean {
  const at = ['-', '+'].includes(tokens.peek(ahead).key) ? ahead + 1 : ahead;
  const { kind } = tokens.peek(at);
  return (
    (kind === 'number' || kind === 'string') && INTERVAL_UNITS.has(unitOf(tokens.peek(at + 1).key))
  );
}

/** `'1-2' YEAR TO MONTH` or `'1 02:03' DAY TO MINUTE`. */
function rangeLiteral(text: string, from: string, to: string): Literal | undefined {
  const type = spanWith([from, to]);
  if (type !== `interval ${from} to ${to}`) return undefined;
  const value = caster('string', type, true)(text);
  return value === null ? undefined : literal(value, type);
}

/** `1 day 2 hours`. Months with days or less make a calendar interval. */
function unitsLiteral(text: string): Literal | undefined {
  const parts = parseUnits(text);
  if (!parts) return undefined;
  const type = spanWith(parts.fields);
  if (!type) return literal(formatUnits(parts), 'interval');
  if (isYearMonth(type)) return literal(Number(parts.months), type);
  const micros = parts.days * DAY + parts.micros;
  return fitsBits(64, micros) ? literal(micros, type) : undefined;
}

function takeParts(tokens: Tokens): Literal | undefined {
  if (!seesPart(tokens)) return unitsLiteral(tokens.take().text);
  const parts: string[] = [];
  while (seesPart(tokens)) {
    const isNegative = tokens.acceptAny('-', '+') === '-';
    const written = tokens.take().text.trim();
    const count = isNegative ? negated(written) : written;
    const unit = unitOf(tokens.take().text);
    if (parts.length === 0 && tokens.accept('TO'))
      return rangeLiteral(count, unit, unitOf(takeName(tokens, 'a unit')));
    if (/[a-z]/i.test(count)) return undefined;
    parts.push(`${count} ${unit}`);
  }
  return unitsLiteral(parts.join(' '));
}

/** `INTERVAL` and then `3 DAYS`, `'3' DAY`, `'3 days 2 hours'` or `'3 02' DAY TO HOUR`. */
export function acceptInterval(tokens: Tokens): Literal | undefined {
  const first = tokens.peek(1);
  const hasValue = first.kind === 'string' || first.kind === 'number' || seesPart(tokens, 1);
  if (!hasValue || !tokens.accept('INTERVAL')) return undefined;
  return (
    takeParts(tokens) ??
    tokens.fail(
      'an interval is whole numbers with their units, as in INTERVAL 3 DAYS 2 HOURS, and its days come to at most 292,000 years',
      first,
    )
  );
}

/** In `timestampadd(HOUR, 2, t)` and its like, the first word is a unit and not a column. */
export function callWithUnit(name: string, args: readonly Syntax[]): Syntax | undefined {
  const [, verb] = /^(?:timestamp|date_?|time(?=diff))(add|diff)$/.exec(name) ?? [];
  const [unit, ...others] = args;
  if (!verb || args.length !== 3 || unit.kind !== 'name') return undefined;
  return callOf(`timestamp_${verb}`, literal(unit.name, 'string'), ...others);
}
