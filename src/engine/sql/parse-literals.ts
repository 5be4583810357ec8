import { PercikError } from '../../common/errors.ts';
import { literal } from '../expressions/expr.ts';
import type { Literal } from '../expressions/expr.ts';
import { parseType } from '../parse-type.ts';
import { decimalOf, MAX_PRECISION } from '../types.ts';
import type { DataType } from '../types.ts';
import {
  MICROS_PER_DAY,
  MICROS_PER_SECOND,
  parseDate,
  parseTimestamp,
} from '../values/calendar.ts';
import { caster } from '../values/cast.ts';
import { takeName } from './tokens.ts';
import type { Tokens } from './tokens.ts';

/** As in Spark, `1.5` is a decimal, and `1.5e0` or `1.5d` a double. */
function numberLiteral(tokens: Tokens, sign: string): Literal {
  const token = tokens.take();
  const [, digits, suffix] = /^(.*?)(bd|[lsydf])?$/.exec(token.text.toLowerCase()) ?? [];
  const [whole, fraction = ''] = digits.split('.');
  const precision = Math.max(1, whole.replace(/^0+/, '').length + fraction.length);
  const exact = precision <= MAX_PRECISION ? [decimalOf(precision, fraction.length)] : [];
  const named = (
    { l: ['long'], d: ['double'], f: ['float'], bd: exact } as Record<string, DataType[]>
  )[suffix];
  const types =
    named ??
    (digits.includes('e')
      ? ['double']
      : digits.includes('.')
        ? [...exact, 'double']
        : ['integer', 'long', ...exact, 'double']);
  for (const type of types as DataType[]) {
    const value = caster('string', type, true)(sign + digits);
    if (value !== null) return literal(value, type);
  }
  return tokens.fail('this number does not fit its type', token);
}

export function acceptLiteral(tokens: Tokens): Literal | undefined {
  if (tokens.sees('-') && tokens.peek(1).kind === 'number')
    return numberLiteral(tokens, tokens.take().text);
  const { kind, key } = tokens.peek();
  if (kind === 'number') return numberLiteral(tokens, '');
  if (tokens.acceptAny('NULL', 'TRUE', 'FALSE'))
    return key === 'NULL' ? literal(null, 'void') : literal(key === 'TRUE', 'boolean');
  if ((key === 'DATE' || key === 'TIMESTAMP') && tokens.peek(1).kind === 'string') {
    const [, token] = [tokens.take(), tokens.take()];
    const value = (key === 'DATE' ? parseDate : parseTimestamp)(token.text.trim());
    return literal(
      value ?? tokens.fail("this is no date. Write one as '2024-12-31'", token),
      key === 'DATE' ? 'date' : 'timestamp',
    );
  }
  if (kind !== 'string') return undefined;
  let text = '';
  while (tokens.peek().kind === 'string') text += tokens.take().text;
  return literal(text, 'string');
}

export function takeWhole(tokens: Tokens): number {
  const sign = tokens.accept('-') ? -1 : 1;
  const { kind, text } = tokens.peek();
  return kind === 'number' && /^\d{1,15}$/.test(text)
    ? sign * Number(tokens.take().text)
    : tokens.expected('a whole number');
}

export function takeType(tokens: Tokens): DataType {
  const first = tokens.peek();
  let { end } = first;
  takeName(tokens, 'a type');
  for (
    let depth = 0;
    depth > 0 ||
    (end === first.end &&
      (tokens.sees('(') || (tokens.sees('<') && /ARRAY|STRUCT/.test(first.key))));
  ) {
    const token =
      tokens.peek().kind === 'end' || depth > 32
        ? tokens.expected('the end of the type')
        : tokens.take();
    depth += Number('(<'.includes(token.key || '.')) - Number(')>'.includes(token.key || '.'));
    end = token.end;
  }
  try {
    return parseType(tokens.source.slice(first.start, end));
  } catch (error) {
    if (!(error instanceof PercikError)) throw error;
    return tokens.fail(error.message.replace(/^T/, 't').replace(/\.$/, ''), first);
  }
}

const UNITS = new Map(
  Object.entries({
    YEAR: [12, 0],
    MONTH: [1, 0],
    WEEK: [0, 7 * MICROS_PER_DAY],
    DAY: [0, MICROS_PER_DAY],
    HOUR: [0, 3600 * MICROS_PER_SECOND],
    MINUTE: [0, 60 * MICROS_PER_SECOND],
    SECOND: [0, MICROS_PER_SECOND],
  }),
);

/** After INTERVAL: `3 DAYS`, `'3' DAY` or `'3 days'`, as its months, microseconds and text. */
export function takeInterval(tokens: Tokens, sign: 1 | -1): [number, number, string] {
  const first = tokens.peek();
  const [count, written] =
    first.kind === 'string'
      ? tokens
          .take()
          .text.trim()
          .split(/\s+(.*)/s)
      : [takeWhole(tokens)];
  const unit = String(written ?? takeName(tokens, 'a unit'))
    .toUpperCase()
    .replace(/S$/, '');
  const sizes = UNITS.get(unit);
  if (!sizes || !/^-?\d{1,6}$/.test(String(count)))
    tokens.fail('an interval is a whole number and one unit, as in INTERVAL 3 DAYS', first);
  return [
    sign * Number(count) * sizes[0],
    sign * Number(count) * sizes[1],
    `${sign > 0 ? '+' : '-'} INTERVAL '${count}' ${unit}`,
  ];
}
