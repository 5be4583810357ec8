import { literal } from '../expressions/expr.ts';
import { callOf, connected } from '../expressions/syntax.ts';
import type { Syntax } from '../expressions/syntax.ts';
import { SUBQUERY } from './ast.ts';
import type { Subquery } from './ast.ts';
import { takeCall } from './parse-call.ts';
import { seesCallWithLambda } from './parse-lambda.ts';
import { takeInterval } from './parse-interval.ts';
import { acceptLiteral, takeType } from './parse-literals.ts';
import { seesQuery, takeQuery } from './parse-query.ts';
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
  return chain(takeSum(tokens), (left) => {
    const { key } = tokens.peek();
    if (!Object.hasOwn(COMPARISONS, key))
      return tokens.accept('IS') ? takeIs(tokens, left) : acceptPredicate(tokens, left);
    tokens.take();
    return not(callOf(COMPARISONS[key], left, takeSum(tokens)), key === '<>' || key === '!=');
  });
}

function takeIs(tokens: Tokens, left: Syntax): Syntax {
  const negates = tokens.accept('NOT');
  if (tokens.accept('DISTINCT', 'FROM')) return not(callOf('<=>', left, takeSum(tokens)), !negates);
  const word =
    tokens.acceptAny('NULL', 'TRUE', 'FALSE') ??
    tokens.expected('NULL, TRUE, FALSE or DISTINCT FROM');
  if (word === 'NULL') return callOf(negates ? 'isnotnull' : 'isnull', left);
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
  const right = takeSum(tokens);
  if (word !== 'BETWEEN') return not(callOf(word.toLowerCase(), left, right), negates);
  tokens.expect('AND');
  return not(callOf('between', left, right, takeSum(tokens)), negates);
}

export function takeSum(tokens: Tokens): Syntax {
  const product = (): Syntax =>
    chain(takeUnary(tokens), (left) => {
      const operator = tokens.acceptAny('*', '/', '%', 'DIV');
      return operator && callOf(operator.toLowerCase(), left, takeUnary(tokens));
    });
  return chain(product(), (left) => {
    const operator = tokens.acceptAny('+', '-', '||');
    if (operator === '||') return callOf('concat', left, product());
    if (operator && tokens.accept('INTERVAL'))
      return {
        ...callOf('add interval', left),
        data: takeInterval(tokens, operator === '+' ? 1 : -1),
      };
    return operator && callOf(operator, left, product());
  });
}

function takeUnary(tokens: Tokens): Syntax {
  const constant = acceptLiteral(tokens);
  const sign = constant ? undefined : tokens.acceptAny('-', '+');
  if (sign)
    return tokens.nested(() =>
      sign === '-' ? callOf('negative', takeUnary(tokens)) : takeUnary(tokens),
    );
  return chain(constant ?? takePrimary(tokens), (left) => {
    if (tokens.accept('::')) return { kind: 'cast', input: left, type: takeType(tokens) };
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

function takePrimary(tokens: Tokens): Syntax {
  const token = tokens.peek();
  if (tokens.accept('*')) return { kind: 'star' };
  if (tokens.accept('CASE')) return takeCase(tokens);
  if (tokens.sees('('))
    return seesQuery(tokens, 1) ? subquery(tokens, 'scalar') : takeBracketed(tokens);
  const isCalled = token.kind === 'word' && tokens.peek(1).key === '(';
  const isSubquery = isCalled && tokens.sees('EXISTS') && !seesCallWithLambda(tokens);
  if (isSubquery && tokens.accept('EXISTS')) return subquery(tokens, 'exists');
  if (isCalled && (isName(token) || /^(LEFT|RIGHT|I?LIKE|RLIKE|REGEXP)$/.test(token.key)))
    return takeCall(tokens);
  if (tokens.acceptAny('CURRENT_DATE', 'CURRENT_TIMESTAMP')) return callOf(token.key.toLowerCase());
  if (!isName(token)) tokens.expected('an expression');
  const parts = [takeName(tokens)];
  while (tokens.accept('.')) {
    if (tokens.accept('*')) return { kind: 'star', qualifier: dotted(parts) };
    parts.push(takeName(tokens));
  }
  return { kind: 'name', name: dotted(parts) };
}

function dotted(parts: readonly string[]): string {
  return parts
    .map((part) => (/[.`]|^$/.test(part) ? `\`${part.replaceAll('`', '``')}\`` : part))
    .join('.');
}

export function acceptAlias(tokens: Tokens): string | undefined {
  return tokens.accept('AS') || isName(tokens.peek()) ? takeName(tokens) : undefined;
}

/** An expression of a select list, perhaps with an alias. */
export function takeItem(tokens: Tokens): Syntax {
  const input = takeExpression(tokens);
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
