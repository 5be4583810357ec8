import { unsupported } from '../../common/errors.ts';
import { replaceSyntax } from '../expressions/syntax.ts';
import type { Syntax, WindowSyntax } from '../expressions/syntax.ts';
import type { JoinKind } from '../logical/plan.ts';
import type { Body, Query, Relation, Select } from './ast.ts';
import { NAMED_WINDOW, takeWindow } from './parse-call.ts';
import { acceptAlias, takeExpression, takeItem, takeOrder } from './parse-expression.ts';
import { takeWhole } from './parse-literals.ts';
import { isName, takeName } from './tokens.ts';
import type { Tokens } from './tokens.ts';
import { FILES, withoutFilesPrefix } from '../formats/warehouse.ts';

const MOST_TABLES = 1000;

export function seesQuery(tokens: Tokens, ahead = 0): boolean {
  return ['SELECT', 'WITH', 'VALUES'].includes(tokens.peek(ahead).key);
}

export function queryOf(body: Body): Query {
  return { kind: 'query', ctes: [], body, orderBy: [], limit: Infinity, offset: 0 };
}

export function takeNames(tokens: Tokens): string[] {
  return tokens.bracketed(() => tokens.list(() => takeName(tokens)));
}

/** There is one database, which may be named. */
export function takeTableName(tokens: Tokens): string {
  if (tokens.accept(FILES.toUpperCase(), '.')) return `${FILES}.${takeName(tokens)}`;
  tokens.accept('DEFAULT', '.');
  return isName(tokens.peek()) ? takeName(tokens) : tokens.expected('the name of a table');
}

function takeCount(tokens: Tokens): number {
  return tokens.sees('-') ? tokens.expected('a number of 0 or more') : takeWhole(tokens);
}

export function takeQuery(tokens: Tokens): Query {
  return tokens.nested(() => {
    const takeCte = (): Query['ctes'][number] => {
      if (tokens.sees('RECURSIVE') && isName(tokens.peek(1)))
        tokens.fail('a query cannot be recursive here');
      const [name, columns] = [takeName(tokens), tokens.sees('(') ? takeNames(tokens) : undefined];
      tokens.accept('AS');
      return { name, columns, query: tokens.bracketed(() => takeQuery(tokens)) };
    };
    const ctes = tokens.accept('WITH') ? tokens.list(takeCte) : [];
    const body = takeSets(tokens, ['UNION', 'EXCEPT', 'MINUS'], () =>
      takeSets(tokens, ['INTERSECT'], () => takeBody(tokens)),
    );
    const orderBy = tokens.accept('ORDER', 'BY') ? tokens.list(() => takeOrder(tokens)) : [];
    const limit = tokens.accept('LIMIT') && !tokens.accept('ALL') ? takeCount(tokens) : Infinity;
    return {
      kind: 'query',
      ctes,
      body,
      orderBy,
      limit,
      offset: tokens.accept('OFFSET') ? takeCount(tokens) : 0,
    };
  });
}

function takeSets(tokens: Tokens, words: string[], operand: () => Body): Body {
  let left = operand();
  for (let word = tokens.acceptAny(...words); word; word = tokens.acceptAny(...words)) {
    const kind = word === 'UNION' ? 'union' : word === 'INTERSECT' ? 'intersect' : 'except';
    left = { kind, all: tokens.acceptAny('ALL', 'DISTINCT') === 'ALL', left, right: operand() };
  }
  return left;
}

function takeBody(tokens: Tokens): Body {
  if (tokens.sees('(')) return tokens.bracketed(() => takeQuery(tokens));
  if (!tokens.sees('VALUES')) return takeSelect(tokens);
  const values = takeValues(tokens);
  const from = withAlias(tokens, { kind: 'derived', query: queryOf(values) });
  if (from.kind !== 'aliased') return values;
  return { kind: 'select', distinct: false, items: [{ kind: 'star' }], from };
}

function takeValues(tokens: Tokens): Body {
  tokens.expect('VALUES');
  const value = (): Syntax => takeExpression(tokens);
  return {
    kind: 'values',
    rows: tokens.list(() =>
      tokens.sees('(') ? tokens.bracketed(() => tokens.list(value)) : [value()],
    ),
  };
}

function takeSelect(tokens: Tokens): Select {
  tokens.expect('SELECT');
  const distinct = tokens.acceptAny('DISTINCT', 'ALL') === 'DISTINCT';
  const items = tokens.list(() => takeItem(tokens));
  const from = tokens.accept('FROM') ? takeFrom(tokens) : undefined;
  const where = tokens.accept('WHERE') ? takeExpression(tokens) : undefined;
  const takeKeys = (): Select['groupBy'] =>
    tokens.accept('ALL') ? 'all' : tokens.list(() => takeExpression(tokens));
  const groupBy = tokens.accept('GROUP', 'BY') ? takeKeys() : undefined;
  const having = tokens.accept('HAVING') ? takeExpression(tokens) : undefined;
  const takeDefinition = (): [string, WindowSyntax] => {
    const name = takeName(tokens).toLowerCase();
    tokens.expect('AS');
    return [name, takeWindow(tokens)];
  };
  const windows = new Map(tokens.accept('WINDOW') ? tokens.list(takeDefinition) : []);
  const withWindow = (part: Syntax): Syntax | undefined => {
    if (part.kind !== 'call' || part.name !== NAMED_WINDOW) return undefined;
    const window =
      windows.get(String(part.data).toLowerCase()) ??
      tokens.expected(`WINDOW ${String(part.data)} AS (…)`);
    return { kind: 'over', input: part.args[0], window };
  };
  return {
    kind: 'select',
    distinct,
    items: items.map((item) => replaceSyntax(item, withWindow)),
    from,
    where,
    groupBy,
    having,
  };
}

function acceptJoin(tokens: Tokens): JoinKind | undefined {
  const side = tokens.acceptAny('INNER', 'CROSS', 'LEFT', 'RIGHT', 'FULL');
  const filter =
    side === undefined || side === 'LEFT' ? tokens.acceptAny('SEMI', 'ANTI') : undefined;
  if (!side && !filter && !tokens.sees('JOIN')) return undefined;
  if (!filter && side && side !== 'INNER' && side !== 'CROSS') tokens.accept('OUTER');
  tokens.expect('JOIN');
  return (filter ?? side ?? 'INNER').replace('CROSS', 'INNER').toLowerCase() as JoinKind;
}

function takeLateral(tokens: Tokens, input: Relation): Relation {
  const suffix = tokens.accept('OUTER') ? '_outer' : '';
  const call = takeExpression(tokens);
  const generator =
    call.kind === 'call' && !call.name.endsWith(suffix)
      ? { ...call, name: call.name + suffix }
      : call;
  const alias = isName(tokens.peek()) ? takeName(tokens) : undefined;
  return {
    kind: 'lateral',
    input,
    generator,
    alias,
    columns: tokens.accept('AS') ? tokens.list(() => takeName(tokens)) : ['col'],
  };
}

function acceptLateral(tokens: Tokens): boolean {
  if (!tokens.accept('LATERAL')) return false;
  if (tokens.sees('(')) return true;
  throw unsupported('LATERAL before a function', 'Use LATERAL VIEW explode(…), or a subquery.');
}

function takeFrom(tokens: Tokens): Relation {
  // The first table has none before it to read, so there the word changes nothing.
  acceptLateral(tokens);
  let left = takeRelation(tokens);
  for (let parts = 1; parts <= MOST_TABLES; parts++) {
    if (tokens.accept('LATERAL', 'VIEW')) {
      left = takeLateral(tokens, left);
      continue;
    }
    const isNatural = tokens.accept('NATURAL');
    const how = !isNatural && tokens.accept(',') ? 'inner' : acceptJoin(tokens);
    if (!how) return isNatural ? tokens.expected('JOIN') : left;
    const isLateral = acceptLateral(tokens);
    const right = takeRelation(tokens);
    const using = isNatural ? 'natural' : tokens.accept('USING') ? takeNames(tokens) : undefined;
    left = {
      kind: 'join',
      left,
      right,
      how,
      isLateral,
      using,
      on: !using && tokens.accept('ON') ? takeExpression(tokens) : undefined,
    };
  }
  return tokens.refuse(`joins more than ${MOST_TABLES} tables`, 'Use views.');
}

function takeSource(tokens: Tokens): Relation {
  if (tokens.sees('VALUES')) return { kind: 'derived', query: queryOf(takeValues(tokens)) };
  if (tokens.sees('(')) {
    const isQuery = seesQuery(tokens, 1) || tokens.peek(1).key === '(';
    return tokens.bracketed(() =>
      isQuery
        ? { kind: 'derived', query: takeQuery(tokens) }
        : tokens.nested(() => takeFrom(tokens)),
    );
  }
  if (tokens.sees('RANGE', '(') && tokens.accept('RANGE'))
    return { kind: 'range', bounds: tokens.bracketed(() => tokens.list(() => takeWhole(tokens))) };
  const name = takeTableName(tokens);
  return tokens.accept('.')
    ? { kind: 'file', format: name.toLowerCase(), path: takeName(tokens, 'a path in backticks') }
    : { kind: 'table', name };
}

function takeRelation(tokens: Tokens): Relation {
  return withAlias(tokens, takeSource(tokens));
}

function withAlias(tokens: Tokens, input: Relation): Relation {
  const alias =
    acceptAlias(tokens) ?? (input.kind === 'table' ? withoutFilesPrefix(input.name) : undefined);
  return alias === undefined
    ? input
    : { kind: 'aliased', input, alias, columns: tokens.sees('(') ? takeNames(tokens) : undefined };
}
