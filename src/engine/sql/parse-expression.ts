import { unsupported } from '../../common/errors.ts';
import { literal } from '../expressions/expr.ts';
import { BARE_CALL, callOf, connected } from '../expressions/syntax.ts';
import type { Syntax } from '../expressions/syntax.ts';
import { parseHex } from '../types/values/hex.ts';
import { SUBQUERY } from './ast.ts';
import type { Subquery } from './ast.ts';
import { takeCall } from './parse-call.ts';
import { seesCallWithLambda } from './parse-lambda.ts';
import { acceptLiteral, takeType } from './parse-literals.ts';
import { seesClause, seesQuery, takeQuery } from './parse-query.ts';
import { isName, takeName } from './tokens.ts';
import type { Tokens } from './tokens.ts';

const COMPARISONS: Readonly<Record<string, string>> = {
  '=': '=',
  '==': '=',
  '<>': '=',
  '!=': '=',
  '<=>': '<=>',
  '<': '<',
  '<=': '<=',
  '>': '>',
  '>=': '>=',
  '!>': '<=',
  '!<': '>=',
};

const not = (syntax: Syntax, negates = true): Syntax => (negates ? callOf('not', syntax) : syntax);

function chain(first: Syntax, extend: (left: Syntax) => Syntax | undefined): Syntax {
  let longest = first;
  for (let longer = extend(first); longer; longer = extend(longer)) longest = longer;
  return longest;
}

export function takeExpression(tokens: Tokens): Syntax {
  const connective = (name: 'and' | 'or', operand: () => Syntax): Syntax => {
    const parts = [operand()];
    while (tokens.accept(name.toUpperCase())) parts.push(operand());
    return connected(name, parts);
  };
  return tokens.nested(() => connective('or', () => connective('and', () => takeNegation(tokens))));
}

function takeNegation(tokens: Tokens): Syntax {
  if (tokens.acceptAny('NOT', '!')) return not(tokens.nested(() => takeNegation(tokens)));
  return chain(takeValue(tokens), (left) => {
    const { key } = tokens.peek();
    if (!Object.hasOwn(COMPARISONS, key))
      return tokens.accept('IS') ? takeIs(tokens, left) : acceptPredicate(tokens, left);
    tokens.take();
    return not(callOf(COMPARISONS[key], left, takeValue(tokens)), key === '<>' || key === '!=');
  });
}

function takeIs(tokens: Tokens, left: Syntax): Syntax {
  const negates = tokens.accept('NOT');
  if (tokens.accept('DISTINCT', 'FROM'))
    return not(callOf('<=>', left, takeValue(tokens)), !negates);
  const word =
    tokens.acceptAny('NULL', 'TRUE', 'FALSE', 'UNKNOWN') ??
    tokens.expected('NULL, TRUE, FALSE, UNKNOWN or DISTINCT FROM');
  if (word === 'NULL' || word === 'UNKNOWN') return callOf(negates ? 'isnotnull' : 'isnull', left);
  return not(callOf('<=>', left, literal(word === 'TRUE', 'boolean')), negates);
}

function subquery(tokens: Tokens, kind: Subquery['kind'], ...args: Syntax[]): Syntax {
  tokens.expect('(');
  const { start } = tokens.peek();
  const query = takeQuery(tokens);
  const data: Subquery = { kind, query, text: tokens.source.slice(start, tokens.peek().start) };
  tokens.expect(')');
  return { kind: 'call', name: SUBQUERY, args, data };
}

/** An expression in brackets, or a tuple of several, which is a struct. */
function takeBracketed(tokens: Tokens): Syntax {
  const member = (): Syntax => {
    const input = takeExpression(tokens);
    return tokens.accept('AS') ? { kind: 'alias', input, name: takeName(tokens) } : input;
  };
  const members = tokens.bracketed(() => tokens.list(member));
  if (members.length > 1) return { kind: 'call', name: 'struct', args: members };
  return members[0].kind === 'alias'
    ? tokens.fail('an alias goes outside the brackets')
    : members[0];
}

/** `LIKE` or `ILIKE`, with one pattern and perhaps `ESCAPE`, or with `ANY` or `ALL` of several. */
function takeLike(tokens: Tokens, name: string, text: Syntax, negates: boolean): Syntax {
  const quantifier = tokens.peek(1).key === '(' && tokens.acceptAny('ANY', 'SOME', 'ALL');
  if (quantifier) {
    const patterns = tokens.bracketed(() => tokens.list(() => takeExpression(tokens)));
    const tests = patterns.map((pattern) => not(callOf(name, text, pattern), negates));
    return connected(quantifier === 'ALL' ? 'and' : 'or', tests);
  }
  const args = [text, takeValue(tokens)];
  if (tokens.peek(1).kind === 'string' && tokens.accept('ESCAPE'))
    args.push(literal(tokens.take().text, 'string'));
  return not(callOf(name, ...args), negates);
}

function acceptPredicate(tokens: Tokens, left: Syntax): Syntax | undefined {
  const negates = tokens.accept('NOT');
  const word = tokens.acceptAny('BETWEEN', 'IN', 'LIKE', 'ILIKE', 'RLIKE', 'REGEXP');
  if (!word) return negates ? tokens.expected('BETWEEN, IN, LIKE or RLIKE') : undefined;
  if (word === 'IN') {
    if (seesQuery(tokens, 1)) return not(subquery(tokens, 'in', left), negates);
    return not(
      {
        kind: 'call',
        name: 'in',
        args: [left, ...tokens.bracketed(() => tokens.list(() => takeExpression(tokens)))],
      },
      negates,
    );
  }
  if (word === 'LIKE' || word === 'ILIKE')
    return takeLike(tokens, word.toLowerCase(), left, negates);
  const right = takeValue(tokens);
  if (word !== 'BETWEEN') return not(callOf('rlike', left, right), negates);
  tokens.expect('AND');
  return not(callOf('between', left, right, takeValue(tokens)), negates);
}

/** The operators on bits, from the one that binds least. */
const BIT_OPERATORS = ['|', '^', '&'];

/** What can stand on either side of a comparison. */
export function takeValue(tokens: Tokens, level = 0): Syntax {
  if (level === BIT_OPERATORS.length) return takeShift(tokens);
  const operator = BIT_OPERATORS[level];
  return chain(takeValue(tokens, level + 1), (left) =>
    tokens.accept(operator) ? callOf(operator, left, takeValue(tokens, level + 1)) : undefined,
  );
}

function takeShift(tokens: Tokens): Syntax {
  return chain(takeSum(tokens), (left) => {
    const operator =
      tokens.acceptAny('<<') ?? ['>>>', '>>'].find((signs) => tokens.acceptJoined(...signs));
    return operator ? callOf(operator, left, takeSum(tokens)) : undefined;
  });
}

function takeSum(tokens: Tokens): Syntax {
  const product = (): Syntax =>
    chain(takeUnary(tokens), (left) => {
      const operator = tokens.acceptAny('*', '/', '%', 'DIV');
      return operator && callOf(operator.toLowerCase(), left, takeUnary(tokens));
    });
  return chain(product(), (left) => {
    const operator = tokens.acceptAny('+', '-', '||');
    if (operator === '||') return callOf('concat', left, product());
    return operator && callOf(operator, left, product());
  });
}

function acceptBytes(tokens: Tokens): Syntax | undefined {
  if (tokens.peek(1).kind !== 'string' || !tokens.accept('X')) return undefined;
  const token = tokens.take();
  const bytes =
    parseHex(token.text) ?? tokens.fail('bytes are written with 0 to 9 and A to F', token);
  return literal(bytes, 'binary');
}

const PREFIXES = { '-': 'unary -', '+': 'positive', '~': '~' };

function takeUnary(tokens: Tokens): Syntax {
  const constant = acceptLiteral(tokens) ?? acceptBytes(tokens);
  const sign = constant ? undefined : tokens.acceptAny('-', '+', '~');
  if (sign) return tokens.nested(() => callOf(PREFIXES[sign], takeUnary(tokens)));
  return chain(constant ?? takePrimary(tokens), (left) => {
    if (tokens.accept('::')) return { kind: 'cast', input: left, type: takeType(tokens) };
    if (tokens.sees('COLLATE') && isName(tokens.peek(1)))
      throw unsupported('collations', 'Compare lower(text) to ignore case.');
    if (tokens.accept('.'))
      return callOf('struct member', left, literal(takeName(tokens), 'string'));
    if (!tokens.accept('[')) return undefined;
    const key = takeExpression(tokens);
    tokens.expect(']');
    return callOf('get item', left, key);
  });
}

function takeCase(tokens: Tokens): Syntax {
  const subject = tokens.sees('WHEN') ? undefined : takeExpression(tokens);
  const args: Syntax[] = [];
  do {
    tokens.expect('WHEN');
    const test = takeExpression(tokens);
    tokens.expect('THEN');
    args.push(subject ? callOf('=', subject, test) : test, takeExpression(tokens));
  } while (tokens.sees('WHEN'));
  if (tokens.accept('ELSE')) args.push(takeExpression(tokens));
  tokens.expect('END');
  return { kind: 'call', name: 'when', args };
}

function takeParameter(tokens: Tokens): Syntax {
  const marker = tokens.take();
  const name = marker.key === ':' ? `:${takeName(tokens)}` : '?';
  const example = name === '?' ? '[1, 2]' : `{ ${name.slice(1)}: 1 }`;
  return (
    marker.value ??
    tokens.fail(
      `the parameter ${name} has no value. Give one, as in spark.sql(text, { args: ${example} })`,
      marker,
    )
  );
}

/** A function that the session has named comes before a built-in one. */
function takeBoundCall(tokens: Tokens): Syntax {
  const { names } = tokens.bindings;
  const own = names?.functions.get(tokens.peek().text.toLowerCase());
  if (!own) {
    const call = takeCall(tokens);
    return names && call.kind === 'call' ? names.withDatabase(call) : call;
  }
  tokens.take();
  return own.call(
    tokens.bracketed(() => (tokens.sees(')') ? [] : tokens.list(() => takeExpression(tokens)))),
  );
}

function takePrimary(tokens: Tokens): Syntax {
  const token = tokens.peek();
  if (tokens.sees('?') || tokens.sees(':')) return takeParameter(tokens);
  if (tokens.accept('*')) return takeStar(tokens);
  if (tokens.accept('CASE')) return takeCase(tokens);
  if (tokens.sees('('))
    return seesQuery(tokens, 1) ? subquery(tokens, 'scalar') : takeBracketed(tokens);
  const isCalled = (token.kind === 'word' || token.kind === 'quoted') && tokens.peek(1).key === '(';
  const isSubquery = isCalled && tokens.sees('EXISTS') && !seesCallWithLambda(tokens);
  if (isSubquery && tokens.accept('EXISTS')) return subquery(tokens, 'exists');
  if (
    isCalled &&
    (isName(token) || /^(LEFT|RIGHT|I?LIKE|RLIKE|REGEXP|AND|OR|WINDOW)$/.test(token.key))
  )
    return takeBoundCall(tokens);
  if (tokens.acceptAny('CURRENT_DATE', 'CURRENT_TIMESTAMP'))
    return { ...callOf(token.key.toLowerCase()), data: BARE_CALL };
  if (!isName(token) && !/^(LEFT|RIGHT|WINDOW)$/.test(token.key)) tokens.expected('an expression');
  const parts = [takeName(tokens)];
  while (tokens.accept('.')) {
    if (tokens.accept('*')) return takeStar(tokens, dotted(parts));
    parts.push(takeName(tokens));
  }
  return { kind: 'name', name: dotted(parts) };
}

/** A name with any dots in it. */
export function takeDottedName(tokens: Tokens): string {
  const parts = [takeName(tokens)];
  while (tokens.accept('.')) parts.push(takeName(tokens));
  return dotted(parts);
}

/** What follows a `*`. */
function takeStar(tokens: Tokens, qualifier?: string): Syntax {
  if (!tokens.sees('EXCEPT', '(') || seesQuery(tokens, 1)) return { kind: 'star', qualifier };
  tokens.expect('EXCEPT');
  const except = tokens.bracketed(() => tokens.list(() => takeDottedName(tokens)));
  return { kind: 'star', qualifier, except };
}

function dotted(parts: readonly string[]): string {
  return parts
    .map((part) => (/[.`]|^$/.test(part) ? `\`${part.replaceAll('`', '``')}\`` : part))
    .join('.');
}

export function acceptAlias(tokens: Tokens): string | undefined {
  const hasAlias = tokens.accept('AS') || (isName(tokens.peek()) && !seesClause(tokens));
  return hasAlias ? takeName(tokens) : undefined;
}

/** An expression of a select list, perhaps with an alias. */
export function takeItem(tokens: Tokens): Syntax {
  const input = takeExpression(tokens);
  if (tokens.sees('AS', '(') && tokens.accept('AS')) {
    const names = tokens.bracketed(() => tokens.list(() => takeName(tokens)));
    return {
      kind: 'alias',
      input,
      name: names[names.length - 1],
      earlierNames: names.slice(0, -1),
    };
  }
  const name = input.kind === 'star' ? undefined : acceptAlias(tokens);
  return name === undefined ? input : { kind: 'alias', input, name };
}

export function takeOrder(tokens: Tokens): Syntax {
  const input = takeExpression(tokens);
  const descending = tokens.acceptAny('ASC', 'DESC') === 'DESC';
  const nulls =
    tokens.accept('NULLS') &&
    (tokens.acceptAny('FIRST', 'LAST') ?? tokens.expected('FIRST or LAST'));
  return {
    kind: 'order',
    input,
    direction: { descending, nullsFirst: nulls ? nulls === 'FIRST' : !descending },
  };
}
