import { invalidArgument } from '../../common/arguments.ts';
import { replaceSyntax } from '../expressions/syntax.ts';
import type { Syntax } from '../expressions/syntax.ts';
import { describeJs } from '../types/values/from-js.ts';
import { SUBQUERY } from './ast.ts';
import type { Create, Statement } from './ast.ts';
import { takeItem } from './parse-expression.ts';
import { queryOf, seesQuery, takeNames, takeQuery, takeTableName } from './parse-query.ts';
import { Tokens } from './tokens.ts';

const LONGEST_TEXT = 1_000_000;

function parseWhole<T>(text: string, take: (tokens: Tokens) => T): T {
  if (typeof text !== 'string' || text.length > LONGEST_TEXT) {
    throw invalidArgument(
      `SQL must be a string of at most a million characters, but got ${describeJs(text)}.`,
    );
  }
  const tokens = new Tokens(text);
  const result = take(tokens);
  if (tokens.accept(';') && tokens.peek().kind !== 'end')
    tokens.fail('only one statement can be run at a time');
  return tokens.peek().kind === 'end' ? result : tokens.expected('nothing more');
}

/** One expression, perhaps with an alias. */
export function parseExpression(text: string): Syntax {
  return replaceSyntax(parseWhole(text, takeItem), (part) => {
    if (part.kind !== 'call' || part.name !== SUBQUERY) return undefined;
    throw invalidArgument(
      'A subquery can be used only in spark.sql. Write the whole query there, or use a join.',
    );
  });
}

function takeCreate(tokens: Tokens): Create {
  const replaces = tokens.accept('OR', 'REPLACE');
  const isTemporary = tokens.acceptAny('TEMPORARY', 'TEMP');
  const isTable = !isTemporary && tokens.accept('TABLE');
  if (!isTable && !tokens.accept('VIEW')) tokens.expected(isTemporary ? 'VIEW' : 'TABLE or VIEW');
  const ifExists = replaces
    ? 'overwrite'
    : tokens.accept('IF', 'NOT', 'EXISTS')
      ? 'ignore'
      : 'error';
  const name = takeTableName(tokens);
  if (isTable && (tokens.accept('USING') || tokens.accept('STORED', 'AS')))
    tokens.expect('PARQUET');
  const partitionBy = isTable && tokens.accept('PARTITIONED', 'BY') ? takeNames(tokens) : [];
  tokens.expect('AS');
  const text = tokens.source.slice(tokens.peek().start);
  return {
    kind: 'create',
    what: isTable ? 'table' : isTemporary ? 'temporary view' : 'view',
    name,
    ifExists,
    partitionBy,
    text,
    query: takeQuery(tokens),
  };
}

function takeStatement(tokens: Tokens): Statement {
  if (seesQuery(tokens) || tokens.sees('(')) return takeQuery(tokens);
  if (tokens.accept('CREATE')) return takeCreate(tokens);
  if (tokens.accept('EXPLAIN'))
    return { kind: 'explain', extended: tokens.accept('EXTENDED'), query: takeQuery(tokens) };
  if (tokens.accept('DROP')) {
    const what =
      (tokens.acceptAny('TABLE', 'VIEW') ?? tokens.expected('TABLE or VIEW')) === 'TABLE'
        ? 'table'
        : 'view';
    return {
      kind: 'drop',
      what,
      mayBeAbsent: tokens.accept('IF', 'EXISTS'),
      name: takeTableName(tokens),
    };
  }
  if (tokens.accept('SHOW')) {
    return {
      kind: 'show',
      what:
        (tokens.acceptAny('TABLES', 'VIEWS') ?? tokens.expected('TABLES or VIEWS')) === 'TABLES'
          ? 'tables'
          : 'views',
    };
  }
  if (!tokens.acceptAny('DESCRIBE', 'DESC'))
    tokens.expected('SELECT, WITH, CREATE, DROP, SHOW, DESCRIBE or EXPLAIN');
  tokens.acceptAny('TABLE', 'QUERY');
  if (seesQuery(tokens)) return { kind: 'describe', query: takeQuery(tokens) };
  const from = { kind: 'table', name: takeTableName(tokens) } as const;
  return {
    kind: 'describe',
    query: queryOf({ kind: 'select', distinct: false, items: [{ kind: 'star' }], from }),
  };
}

export function parseStatement(text: string): Statement {
  return parseWhole(text, takeStatement);
}
