import type { StructField } from '../../types/data-type.ts';
import { takeType } from '../parse-literals.ts';
import { queryOf, seesQuery, takeNames, takeQuery, takeTableName } from '../parse-query.ts';
import { parseWhole } from '../parse.ts';
import { takeName } from '../tokens.ts';
import type { Tokens } from '../tokens.ts';
import type { Insert, Statement } from './ast.ts';

function takeCreate(tokens: Tokens): Statement {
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
  if (isTable && tokens.sees('(')) {
    const takeField = (): StructField => ({ name: takeName(tokens), type: takeType(tokens) });
    const schema = tokens.bracketed(() => tokens.list(takeField));
    if (tokens.accept('USING')) takeName(tokens);
    return { kind: 'create empty', name, ifExists, schema };
  }
  const columns = tokens.sees('(') ? takeNames(tokens) : undefined;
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
    columns,
    text,
    query: takeQuery(tokens),
  };
}

function takeInsert(tokens: Tokens): Insert {
  const word = tokens.acceptAny('INTO', 'OVERWRITE') ?? tokens.expected('INTO or OVERWRITE');
  tokens.accept('TABLE');
  const name = takeTableName(tokens);
  const columns = tokens.sees('(') && !seesQuery(tokens, 1) ? takeNames(tokens) : undefined;
  return {
    kind: 'insert',
    name,
    overwrites: word === 'OVERWRITE',
    columns,
    query: takeQuery(tokens),
  };
}

function takeStatement(tokens: Tokens): Statement {
  if (seesQuery(tokens) || tokens.sees('(')) return takeQuery(tokens);
  if (tokens.accept('INSERT')) return takeInsert(tokens);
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
