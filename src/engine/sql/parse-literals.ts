import { PercikError } from '../../common/errors.ts';
import { literal } from '../expressions/expr.ts';
import type { Literal } from '../expressions/expr.ts';
import { parseType } from '../types/parse-type.ts';
import { decimalOf, definitionOfType, MAX_PRECISION } from '../types/data-type.ts';
import type { DataType } from '../types/data-type.ts';
import { TYPE_WORDS } from '../types/kinds.ts';
import { parseNamedTime, ZONE_AT_END } from '../types/values/calendar.ts';
import { caster } from '../types/values/cast.ts';
import { digitsOf } from '../types/values/digits.ts';
import { acceptInterval } from './parse-interval.ts';
import { takeName } from './tokens.ts';
import type { Tokens } from './tokens.ts';

const SUFFIXES = new Map(
  [...TYPE_WORDS.values()]
    .map(definitionOfType)
    .flatMap(({ type, suffix }) => (suffix ? [[suffix, [type]] as const] : [])),
);

/** As in Spark, `1.5` is a decimal, and `1.5e0` or `1.5d` a double. */
function numberLiteral(tokens: Tokens, sign: string): Literal {
  const token = tokens.take();
  const [, digits, suffix] = /^(.*?)(bd|[lsydf])?$/.exec(token.text.toLowerCase()) ?? [];
  const { unscaled, scale } = digitsOf(digits);
  const precision = Math.max(String(unscaled).length + Math.max(-scale, 0), scale);
  const exact = precision <= MAX_PRECISION ? [decimalOf(precision, Math.max(scale, 0))] : [];
  const named = suffix === 'bd' ? exact : SUFFIXES.get(suffix);
  const types =
    named ??
    (digits.includes('e')
      ? ['double']
      : digits.includes('.')
        ? [...exact, 'double']
        : ['integer', 'long', ...exact, 'double']);
  for (const type of types as DataType[]) {
    const value = caster('string', type, true)(sign + digits);
    if (value !== null && Number.isFinite(Number(value))) return literal(value, type);
  }
  return tokens.fail('this number does not fit its type', token);
}

/** `DATE '2024-12-31'` and its like. A TIMESTAMP_NTZ takes no notice of a zone in its text. */
function timeLiteral(tokens: Tokens): Literal {
  const { key } = tokens.take();
  const type = parseType(key) as 'date' | 'timestamp';
  const token = tokens.take();
  const text = key === 'TIMESTAMP_NTZ' ? token.text.replace(ZONE_AT_END, '$1') : token.text;
  const value = parseNamedTime(text, type) ?? caster('string', type, true)(text);
  return literal(value ?? tokens.fail("this is no date. Write one as '2024-12-31'", token), type);
}

export function acceptLiteral(tokens: Tokens): Literal | undefined {
  if (tokens.sees('-') && tokens.peek(1).kind === 'number')
    return numberLiteral(tokens, tokens.take().text);
  const { kind, key } = tokens.peek();
  if (kind === 'number') return numberLiteral(tokens, '');
  if (key === 'INTERVAL') return acceptInterval(tokens);
  if (tokens.acceptAny('NULL', 'TRUE', 'FALSE'))
    return key === 'NULL' ? literal(null, 'void') : literal(key === 'TRUE', 'boolean');
  if (/^(DATE|TIME|TIMESTAMP(_[LN]TZ)?)$/.test(key) && tokens.peek(1).kind === 'string')
    return timeLiteral(tokens);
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

const INTERVAL_WORD = /^(YEAR|MONTH|DAY|HOUR|MINUTE|SECOND|TO)$/;

export function takeType(tokens: Tokens): DataType {
  const first = tokens.peek();
  let { end } = first;
  takeName(tokens, 'a type');
  while (first.key === 'INTERVAL' && INTERVAL_WORD.test(tokens.peek().key)) end = tokens.take().end;
  for (
    let depth = 0;
    depth > 0 ||
    (end === first.end &&
      (tokens.sees('(') || (tokens.sees('<') && /ARRAY|MAP|STRUCT/.test(first.key))));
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
    if (!(error instanceof PercikError) || error.code === 'UNSUPPORTED_FEATURE') throw error;
    return tokens.fail(error.message.replace(/^T/, 't').replace(/\.$/, ''), first);
  }
}
