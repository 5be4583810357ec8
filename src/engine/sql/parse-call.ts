import { literal } from '../expressions/expr.ts';
import type { WindowFrame } from '../expressions/expr.ts';
import { callOf } from '../expressions/syntax.ts';
import type { Syntax, WindowSyntax } from '../expressions/syntax.ts';
import { definitionOfType, isNested } from '../types/data-type.ts';
import { TYPE_WORDS } from '../types/kinds.ts';
import { isYearMonth } from '../types/values/interval.ts';
import { acceptCallClauses } from './parse-call-clauses.ts';
import { takeExpression, takeItem, takeOrder, takeValue } from './parse-expression.ts';
import { acceptInterval, callWithUnit } from './parse-interval.ts';
import { seesLambda, takeLambda } from './parse-lambda.ts';
import { takeType, takeWhole } from './parse-literals.ts';
import { seesNamedArgument, takeNamedArguments } from './parse-named-arguments.ts';
import { takeName } from './tokens.ts';
import type { Tokens } from './tokens.ts';

/** Stands for `OVER name` until the WINDOW clause has been read; `data` is the name. */
export const NAMED_WINDOW = 'named window';

/** `int(x)` and its like, by the SQL name of each type that has a name of one word. */
const CAST_FUNCTIONS = new Map(
  [...TYPE_WORDS.values()]
    .filter((type) => type !== 'void' && !isNested(type))
    .map((type) => [definitionOfType(type).sqlName.replace(/\(.*/, ''), type]),
);

/** A call as SQL means it, whose casts are functions too, and whose `trim` takes the text last. */
export function callNamed(name: string, args: Syntax[]): Syntax {
  const type = CAST_FUNCTIONS.get(name);
  if (type && args.length === 1) return { kind: 'cast', input: args[0], type };
  return callOf(name, ...(/^[lr]?trim$/.test(name) ? args.toReversed() : args));
}

interface Bound {
  readonly offset: number;
  readonly counts?: WindowFrame['counts'];
}

function takeSize(tokens: Tokens): Bound {
  if (tokens.accept('UNBOUNDED')) return { offset: Infinity };
  const interval = acceptInterval(tokens);
  if (!interval) return { offset: takeWhole(tokens) };
  if (interval.type === 'interval')
    tokens.fail('a bound has months, or days and less, but not both');
  return {
    offset: Number(interval.value),
    counts: isYearMonth(interval.type) ? 'months' : 'micros',
  };
}

function takeBound(tokens: Tokens): Bound {
  if (tokens.accept('CURRENT', 'ROW')) return { offset: 0 };
  const size = takeSize(tokens);
  const side =
    tokens.acceptAny('PRECEDING', 'FOLLOWING') ?? tokens.expected('PRECEDING or FOLLOWING');
  return side === 'PRECEDING' ? { ...size, offset: -size.offset } : size;
}

function takeFrame(tokens: Tokens, unit: WindowFrame['unit']): WindowFrame {
  const hasEnd = tokens.accept('BETWEEN');
  const start = takeBound(tokens);
  if (hasEnd) tokens.expect('AND');
  const end = hasEnd ? takeBound(tokens) : { offset: 0 };
  const counts = start.counts ?? end.counts;
  const differs = (bound: Bound): boolean =>
    bound.counts !== counts && Number.isFinite(bound.offset) && bound.offset !== 0;
  if (counts && (unit === 'rows' || differs(start) || differs(end)))
    tokens.fail('intervals bound only a RANGE frame, and both must be of one kind');
  return { unit, start: start.offset, end: end.offset, ...(counts && { counts }) };
}

export function takeWindow(tokens: Tokens): WindowSyntax {
  return tokens.bracketed(() => {
    const keys = tokens.accept('PARTITION', 'BY') ? tokens.list(() => takeExpression(tokens)) : [];
    const order = tokens.accept('ORDER', 'BY') ? tokens.list(() => takeOrder(tokens)) : [];
    const unit = tokens.acceptAny('ROWS', 'RANGE');
    if (!unit) return { keys, order };
    return { keys, order, frame: takeFrame(tokens, unit === 'ROWS' ? 'rows' : 'range') };
  });
}

const TRIM_SIDES = new Map(Object.entries({ BOTH: 'trim', LEADING: 'ltrim', TRAILING: 'rtrim' }));

/** `trim([BOTH] [chars] FROM text)` or `trim([chars,] text)`. The API has the text first. */
function takeTrim(tokens: Tokens, called: string): Syntax {
  const mayBeSide = called === 'trim' && ![')', ',', '.'].includes(tokens.peek(1).key);
  const side = mayBeSide ? tokens.acceptAny(...TRIM_SIDES.keys()) : undefined;
  const name = TRIM_SIDES.get(side ?? '') ?? called;
  const args = tokens.sees('FROM') ? [] : tokens.list(() => takeExpression(tokens));
  if (side || (called === 'trim' && args.length < 2 && tokens.sees('FROM'))) {
    tokens.expect('FROM');
    args.push(takeExpression(tokens));
  }
  return callNamed(name, args);
}

/** `position(part IN text)`, or with commas. */
function takePosition(tokens: Tokens): Syntax {
  const part = takeValue(tokens);
  if (tokens.accept('IN')) return callOf('locate', part, takeExpression(tokens));
  tokens.expect(',');
  return callOf('position', part, ...tokens.list(() => takeExpression(tokens)));
}

function takeArgument(tokens: Tokens, called: string): Syntax {
  if (seesLambda(tokens)) return takeLambda(tokens);
  return called === 'struct' ? takeItem(tokens) : takeExpression(tokens);
}

function takeArgumentList(tokens: Tokens, called: string): Syntax[] {
  const args: Syntax[] = [];
  if (tokens.sees(')')) return args;
  do {
    if (seesNamedArgument(tokens)) return takeNamedArguments(tokens, called, args);
    args.push(takeArgument(tokens, called));
  } while (tokens.accept(','));
  return args;
}

/** The rest of `substring(text FROM 2 FOR 3)`, or of `overlay(text PLACING part FROM 2 FOR 3)`. */
function takeSpan(tokens: Tokens): Syntax[] {
  tokens.expect('FROM');
  const start = takeExpression(tokens);
  return tokens.accept('FOR') ? [start, takeExpression(tokens)] : [start];
}

function takeArguments(tokens: Tokens, name: string): Syntax {
  if (name === 'cast' || name === 'try_cast') {
    const input = takeExpression(tokens);
    tokens.expect('AS');
    return name === 'cast'
      ? { kind: 'cast', input, type: takeType(tokens) }
      : { ...callOf(name, input), data: takeType(tokens) };
  }
  if (name === 'extract' && tokens.peek(1).key === 'FROM') {
    const [{ text }] = [tokens.take(), tokens.take()];
    return callOf(name, literal(text, 'string'), takeExpression(tokens));
  }
  if (CAST_FUNCTIONS.has(name)) return callNamed(name, [takeExpression(tokens)]);
  if (/^[lr]?trim$/.test(name)) return takeTrim(tokens, name);
  if (name === 'position') return takePosition(tokens);
  const distinct = tokens.accept('DISTINCT');
  if (!distinct && ![')', ',', '.'].includes(tokens.peek(1).key)) tokens.accept('ALL');
  const args = takeArgumentList(tokens, name);
  if (/^substr(ing)?$/.test(name) && args.length === 1 && tokens.sees('FROM'))
    return callOf('substring', args[0], ...takeSpan(tokens));
  if (name === 'overlay' && args.length === 1 && tokens.accept('PLACING'))
    return callOf(name, args[0], takeExpression(tokens), ...takeSpan(tokens));
  // Spark lets these name the columns of the window's order, which alone decides.
  if (/^(dense_|percent_)?rank$/.test(name) && !distinct) return callOf(name);
  const withUnit = callWithUnit(name, args);
  if (withUnit) return withUnit;
  const countsRows = name === 'count' && !distinct && args.length === 1 && args[0].kind === 'star';
  return { kind: 'call', name, args: countsRows ? [literal(1, 'integer')] : args, distinct };
}

export function takeCall(tokens: Tokens): Syntax {
  const name = tokens.take().text.toLowerCase();
  const bare = tokens.bracketed(() => takeArguments(tokens, name));
  if (bare.kind !== 'call') return bare;
  const call = acceptCallClauses(tokens, bare);
  if (!tokens.accept('OVER')) return call;
  if (tokens.sees('(') && tokens.peek(2).key === ')')
    return { ...callOf(NAMED_WINDOW, call), data: tokens.bracketed(() => takeName(tokens)) };
  return tokens.sees('(')
    ? { kind: 'over', input: call, window: takeWindow(tokens) }
    : { ...callOf(NAMED_WINDOW, call), data: takeName(tokens) };
}
