// SHOW and DESCRIBE.
import { unsupported } from '../../../common/errors.ts';
import { seesQuery, takeQuery, takeTableName } from '../parse-query.ts';
import { takeName } from '../tokens.ts';
import type { Tokens } from '../tokens.ts';
import type { Describe, Show, ShowNames } from './ast.ts';
import { acceptPartition, takeDottedName, takeKey, takeText } from './parse-parts.ts';

const LISTS = new Map<string, ShowNames['what']>([
  ['TABLES', 'tables'],
  ['VIEWS', 'views'],
  ['DATABASES', 'databases'],
  ['SCHEMAS', 'databases'],
  ['NAMESPACES', 'databases'],
  ['CATALOGS', 'catalogs'],
  ['FUNCTIONS', 'functions'],
  ['ALL FUNCTIONS', 'functions'],
  ['USER FUNCTIONS', 'user functions'],
  ['SYSTEM FUNCTIONS', 'system functions'],
]);

function acceptDatabase(tokens: Tokens): string | undefined {
  return tokens.acceptAny('IN', 'FROM') ? takeDottedName(tokens) : undefined;
}

function takeList(tokens: Tokens, what: ShowNames['what']): ShowNames {
  const database = acceptDatabase(tokens);
  tokens.accept('LIKE');
  const isWord = tokens.peek().kind === 'word';
  const hasEnded = tokens.peek().kind === 'end' || tokens.sees(';');
  const pattern = hasEnded
    ? undefined
    : isWord
      ? takeName(tokens)
      : takeText(tokens, 'a pattern in quotes');
  return { kind: 'show names', what, database, pattern };
}

export function takeShow(tokens: Tokens): Show {
  for (const [words, what] of LISTS)
    if (tokens.accept(...words.split(' '))) return takeList(tokens, what);
  if (tokens.accept('CREATE', 'TABLE')) return { kind: 'show create', name: takeTableName(tokens) };
  if (tokens.accept('CURRENT') && tokens.acceptAny('NAMESPACE', 'DATABASE', 'SCHEMA'))
    return { kind: 'show namespace' };
  if (tokens.accept('PARTITIONS'))
    return {
      kind: 'show partitions',
      name: takeTableName(tokens),
      partition: acceptPartition(tokens),
    };
  if (tokens.accept('TBLPROPERTIES')) {
    const name = takeTableName(tokens);
    return {
      kind: 'show properties',
      name,
      key: tokens.sees('(') ? tokens.bracketed(() => takeKey(tokens)) : undefined,
    };
  }
  if (!tokens.accept('COLUMNS'))
    tokens.expected('TABLES, VIEWS, DATABASES, COLUMNS, PARTITIONS, FUNCTIONS or CREATE TABLE');
  if (!tokens.acceptAny('IN', 'FROM')) tokens.expected('IN');
  const name = takeTableName(tokens);
  const database = acceptDatabase(tokens);
  return {
    kind: 'show columns',
    name: database && !name.includes('.') ? `${database}.${name}` : name,
  };
}

export function takeDescribe(tokens: Tokens): Describe {
  // Alone, each of these words is the name of a table.
  const acceptWord = <Word extends string>(...words: Word[]): Word | undefined =>
    tokens.peek(1).kind === 'end' || ['.', ';'].includes(tokens.peek(1).key)
      ? undefined
      : tokens.acceptAny(...words);
  const what =
    acceptWord('TABLE', 'QUERY', 'FUNCTION', 'DATABASE', 'SCHEMA', 'NAMESPACE') ?? 'TABLE';
  if (what === 'QUERY' || seesQuery(tokens) || tokens.sees('('))
    return { kind: 'describe query', query: takeQuery(tokens) };
  const isExtended = acceptWord('EXTENDED', 'FORMATTED') !== undefined;
  if (what === 'FUNCTION') return { kind: 'describe function', name: takeKey(tokens), isExtended };
  if (what !== 'TABLE')
    return { kind: 'describe database', name: takeDottedName(tokens), isExtended };
  const name = takeTableName(tokens);
  if (tokens.sees('PARTITION', '(') || tokens.sees('AS', 'JSON'))
    throw unsupported(
      `DESCRIBE … ${tokens.sees('AS') ? 'AS JSON' : 'PARTITION'}`,
      'Use DESCRIBE EXTENDED.',
    );
  const hasColumn = ['word', 'quoted'].includes(tokens.peek().kind);
  return hasColumn
    ? { kind: 'describe column', name, column: takeName(tokens) }
    : { kind: 'describe table', name, isExtended };
}
