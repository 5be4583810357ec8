import { unsupported } from '../../common/errors.ts';
import type { Syntax } from '../expressions/syntax.ts';
import type { Arrangement, Body, CommonTable, Query, Relation, Select } from './ast.ts';
import { acceptWindows, withNamedWindows } from './named-windows.ts';
import { takeExpression, takeItem, takeOrder } from './parse-expression.ts';
import { takeFrom, takeRelation, withAlias } from './parse-from.ts';
import { takeGroupBy } from './parse-group-by.ts';
import { hintsIn } from './parse-hints.ts';
import { takeWhole } from './parse-literals.ts';
import { isName, takeName } from './tokens.ts';
import type { Tokens } from './tokens.ts';

/** What may follow a query in brackets that is the start of a longer query. */
const CONTINUATIONS = new Set(
  ') ; UNION EXCEPT MINUS INTERSECT ORDER SORT CLUSTER DISTRIBUTE LIMIT OFFSET'.split(' '),
);

/** Whether a query starts here. In `((SELECT 1) + 2)` and `((SELECT 1) t JOIN u)` only the inner one is. */
export function seesQuery(tokens: Tokens, ahead = 0): boolean {
  let at = ahead;
  while (tokens.peek(at).key === '(') at++;
  const { key } = tokens.peek(at);
  const isQuery =
    ['SELECT', 'WITH', 'VALUES', 'FROM'].includes(key) ||
    (key === 'TABLE' && isName(tokens.peek(at + 1)));
  if (!isQuery) return false;
  let unclosed = at - ahead;
  for (let depth = 0; unclosed > 0 && tokens.peek(at).kind !== 'end'; at++) {
    if (tokens.peek(at).key === '(') depth++;
    if (tokens.peek(at).key !== ')') continue;
    if (depth > 0) {
      depth--;
      continue;
    }
    const next = tokens.peek(at + 1);
    if (next.kind !== 'end' && !CONTINUATIONS.has(next.key)) return false;
    unclosed--;
  }
  return true;
}

/** Whether a clause starts here with a word that is not reserved, and so could be taken for an alias. */
export function seesClause(tokens: Tokens): boolean {
  const next = tokens.peek(1);
  switch (tokens.peek().key) {
    case 'SORT':
    case 'CLUSTER':
    case 'DISTRIBUTE':
    case 'BIN':
      return next.key === 'BY';
    case 'PIVOT':
    case 'TABLESAMPLE':
    case 'MATCH_CONDITION':
      return next.key === '(' || next.key === 'SYSTEM' || next.key === 'BERNOULLI';
    case 'UNPIVOT':
      return ['(', 'INCLUDE', 'EXCLUDE'].includes(next.key);
    case 'FOR':
      return next.key === 'VERSION' || next.key === 'TIMESTAMP';
    case 'ROW':
      return next.key === 'FORMAT';
    case 'ASOF':
      return next.key === 'JOIN';
    case 'APPROX':
    case 'EXACT':
      return next.key === 'NEAREST';
    case 'VERSION':
    case 'TIMESTAMP':
      return next.key === 'AS' && tokens.peek(2).key === 'OF';
    case 'QUALIFY':
      return isName(next) || next.kind === 'number' || ['(', '-', 'NOT', 'CASE'].includes(next.key);
    default:
      return false;
  }
}

export function queryOf(body: Body): Query {
  return { kind: 'query', ctes: [], body };
}

function selectAll(from: Relation): Select {
  return { kind: 'select', distinct: false, items: [{ kind: 'star' }], from };
}

export function takeNames(tokens: Tokens): string[] {
  return tokens.bracketed(() => tokens.list(() => takeName(tokens)));
}

/** Perhaps after that of its database, and that of the catalogue. */
export function takeTableName(tokens: Tokens): string {
  if (!isName(tokens.peek())) tokens.expected('the name of a table');
  const parts = [takeName(tokens)];
  while (tokens.accept('.')) parts.push(takeName(tokens));
  return parts.join('.');
}

function takeCommonTable(tokens: Tokens, isRecursive: boolean): CommonTable {
  const name = takeName(tokens);
  const columns = tokens.sees('(') && !seesQuery(tokens, 1) ? takeNames(tokens) : undefined;
  const mostLevels = tokens.accept('MAX', 'RECURSION', 'LEVEL') ? takeWhole(tokens) : undefined;
  tokens.accept('AS');
  const query = tokens.bracketed(() => takeQuery(tokens));
  return { name, columns, query, isRecursive, mostLevels };
}

export function acceptCommonTables(tokens: Tokens): CommonTable[] {
  if (!tokens.accept('WITH')) return [];
  const isRecursive = isName(tokens.peek(1)) && tokens.accept('RECURSIVE');
  return tokens.list(() => takeCommonTable(tokens, isRecursive));
}

function acceptArrangement(tokens: Tokens): Arrangement | undefined {
  const keys = (): Syntax[] => tokens.list(() => takeExpression(tokens));
  const orders = (): Syntax[] => tokens.list(() => takeOrder(tokens));
  if (tokens.accept('ORDER', 'BY')) return { distributeBy: [], orderBy: orders(), isGlobal: true };
  if (tokens.accept('CLUSTER', 'BY')) {
    const distributeBy = keys();
    return { distributeBy, orderBy: distributeBy, isGlobal: false };
  }
  if (!tokens.sees('DISTRIBUTE', 'BY') && !tokens.sees('SORT', 'BY')) return undefined;
  const distributeBy = tokens.accept('DISTRIBUTE', 'BY') ? keys() : [];
  return { distributeBy, orderBy: tokens.accept('SORT', 'BY') ? orders() : [], isGlobal: false };
}

export function takeQuery(tokens: Tokens): Query {
  return tokens.nested(() => {
    const ctes = acceptCommonTables(tokens);
    const body = takeSets(tokens, ['UNION', 'EXCEPT', 'MINUS'], () =>
      takeSets(tokens, ['INTERSECT'], () => takeBody(tokens)),
    );
    const arrangement = acceptArrangement(tokens);
    const windows = acceptWindows(tokens);
    const hasLimit = tokens.accept('LIMIT') && !tokens.accept('ALL');
    const limit = hasLimit ? takeExpression(tokens) : undefined;
    const offset = tokens.accept('OFFSET') ? takeExpression(tokens) : undefined;
    if (tokens.sees('|>'))
      throw unsupported('the pipe syntax |>', 'Write the steps as subqueries, or with WITH.');
    return withNamedWindows({ kind: 'query', ctes, body, arrangement, limit, offset }, windows);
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
  if (tokens.accept('TABLE')) return selectAll(takeRelation(tokens));
  if (tokens.accept('FROM')) {
    const from = takeFrom(tokens);
    return tokens.sees('SELECT') ? takeSelect(tokens, from) : selectAll(from);
  }
  if (!tokens.sees('VALUES')) return takeSelect(tokens);
  const values = takeValues(tokens);
  const from = withAlias(tokens, { kind: 'derived', query: queryOf(values) });
  return from.kind === 'aliased' ? selectAll(from) : values;
}

export function takeValues(tokens: Tokens): Body {
  tokens.expect('VALUES');
  const takeRow = (): readonly Syntax[] => {
    const row = takeExpression(tokens);
    return row.kind === 'call' && row.name === 'struct' ? row.args : [row];
  };
  return { kind: 'values', rows: tokens.list(takeRow) };
}

/** `earlierFrom` is for `FROM t SELECT …`. */
function takeSelect(tokens: Tokens, earlierFrom?: Relation): Select {
  const { end } = tokens.peek();
  tokens.expect('SELECT');
  const hints = hintsIn(tokens.source.slice(end, tokens.peek().start));
  const isColumnAll = [',', 'FROM'].includes(tokens.peek(1).key);
  const distinct = !isColumnAll && tokens.acceptAny('DISTINCT', 'ALL') === 'DISTINCT';
  const items = tokens.list(() => takeItem(tokens));
  if (tokens.sees('ROW', 'FORMAT') || (tokens.sees('USING') && tokens.peek(1).kind === 'string'))
    throw unsupported('TRANSFORM … USING, which runs a program', 'Use a UDF.');
  const from = earlierFrom ?? (tokens.accept('FROM') ? takeFrom(tokens) : undefined);
  const where = tokens.accept('WHERE') ? takeExpression(tokens) : undefined;
  const groupBy = tokens.accept('GROUP', 'BY') ? takeGroupBy(tokens) : undefined;
  const having = tokens.accept('HAVING') ? takeExpression(tokens) : undefined;
  const windows = acceptWindows(tokens);
  const qualify = tokens.accept('QUALIFY') ? takeExpression(tokens) : undefined;
  return { kind: 'select', hints, distinct, items, from, where, groupBy, having, windows, qualify };
}
