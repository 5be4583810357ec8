import { PercikError, unsupported } from '../../../common/errors.ts';
import type { Query } from '../ast.ts';
import {
  acceptCommonTables,
  queryOf,
  seesQuery,
  takeNames,
  takeQuery,
  takeTableName,
} from '../parse-query.ts';
import { checkedSql, parseWhole } from '../parse.ts';
import type { SessionNames } from '../../expressions/session-names.ts';
import { takeName } from '../tokens.ts';
import type { Tokens } from '../tokens.ts';
import type { CreateView, Drop, Insert, Load, Statement } from './ast.ts';
import { refuseMissingStatement } from './missing.ts';
import { withParameters } from './parameters.ts';
import type { SqlArguments } from './parameters.ts';
import { takeAlter } from './parse-alter.ts';
import { takeCreate } from './parse-create.ts';
import {
  acceptPartition,
  takeDottedName,
  takeProperties,
  takeText,
  takeWrittenQuery,
} from './parse-parts.ts';
import { takeDescribe, takeShow } from './parse-show.ts';

function takeInsert(tokens: Tokens): Insert {
  const word = tokens.acceptAny('INTO', 'OVERWRITE') ?? tokens.expected('INTO or OVERWRITE');
  tokens.accept('TABLE');
  const name = takeTableName(tokens);
  const partition = acceptPartition(tokens);
  const lacking = tokens.acceptAny('REPLACE', 'IF');
  if (lacking)
    throw unsupported(
      `INSERT … ${lacking} ${tokens.peek().key}`,
      'Use INSERT OVERWRITE, with or without PARTITION.',
    );
  const isListed = [',', ')'].includes(tokens.peek(2).key);
  const listed = tokens.sees('(') && isListed ? takeNames(tokens) : undefined;
  const columns = listed ?? (tokens.accept('BY', 'NAME') ? 'by name' : undefined);
  return {
    kind: 'insert',
    name,
    overwrites: word === 'OVERWRITE',
    partition,
    columns,
    query: takeQuery(tokens),
  };
}

function seesLaterInsert(tokens: Tokens): boolean {
  for (let ahead = 1; tokens.peek(ahead).kind !== 'end'; ahead++) {
    const isVerb =
      tokens.peek(ahead).key === 'INSERT' &&
      ['INTO', 'OVERWRITE'].includes(tokens.peek(ahead + 1).key);
    if (isVerb) return true;
  }
  return false;
}

function takeLoad(tokens: Tokens): Load {
  tokens.expect('DATA');
  // There is one file system, so a local path is one of the workspace too.
  tokens.accept('LOCAL');
  tokens.expect('INPATH');
  const path = takeText(tokens, 'a path in quotes');
  const overwrites = tokens.accept('OVERWRITE');
  tokens.expect('INTO', 'TABLE');
  return {
    kind: 'load',
    path,
    overwrites,
    name: takeTableName(tokens),
    partition: acceptPartition(tokens),
  };
}

function takeDrop(tokens: Tokens): Drop {
  const isFunction = tokens.acceptAny('TEMPORARY', 'TEMP') !== undefined;
  const word = isFunction
    ? tokens.acceptAny('FUNCTION')
    : tokens.acceptAny('TABLE', 'VIEW', 'FUNCTION', 'DATABASE', 'SCHEMA', 'NAMESPACE');
  if (!word) tokens.expected(isFunction ? 'FUNCTION' : 'TABLE, VIEW, DATABASE or FUNCTION');
  const mayBeAbsent = tokens.accept('IF', 'EXISTS');
  if (word === 'FUNCTION')
    return { kind: 'drop', what: 'function', mayBeAbsent, name: takeName(tokens) };
  if (word === 'TABLE' || word === 'VIEW') {
    const name = takeTableName(tokens);
    // There is no bin for it to skip.
    tokens.accept('PURGE');
    return { kind: 'drop', what: word === 'TABLE' ? 'table' : 'view', mayBeAbsent, name };
  }
  const name = takeDottedName(tokens);
  const cascades = tokens.acceptAny('CASCADE', 'RESTRICT') === 'CASCADE';
  return { kind: 'drop', what: 'database', mayBeAbsent, name, cascades };
}

function takeTable(tokens: Tokens): string {
  tokens.expect('TABLE');
  return takeTableName(tokens);
}

function takeCache(tokens: Tokens): Statement {
  const isLazy = tokens.accept('LAZY');
  const name = takeTable(tokens);
  // The one option is a storage level, which only tunes.
  if (tokens.accept('OPTIONS')) takeProperties(tokens);
  if (!tokens.accept('AS') && !seesQuery(tokens)) return { kind: 'cache', name, isLazy };
  const view: CreateView = {
    kind: 'create view',
    name,
    isTemporary: true,
    ifExists: 'error',
    properties: {},
    ...takeWrittenQuery(tokens),
  };
  return { kind: 'cache', name, isLazy, view };
}

function takeUncache(tokens: Tokens): Statement {
  tokens.expect('TABLE');
  return {
    kind: 'uncache',
    mayBeAbsent: tokens.accept('IF', 'EXISTS'),
    name: takeTableName(tokens),
  };
}

function takeClear(tokens: Tokens): Statement {
  tokens.expect('CACHE');
  return { kind: 'clear cache' };
}

function takeRefresh(tokens: Tokens): Statement {
  if (tokens.sees('TABLE')) return { kind: 'refresh', name: takeTable(tokens) };
  if (tokens.accept('FUNCTION')) takeDottedName(tokens);
  else takeText(tokens, 'TABLE, or a path in quotes');
  return { kind: 'refresh' };
}

function takeAnalyze(tokens: Tokens): Statement {
  const name = tokens.accept('TABLES') ? undefined : takeTable(tokens);
  if (tokens.acceptAny('IN', 'FROM')) takeDottedName(tokens);
  acceptPartition(tokens);
  tokens.expect('COMPUTE', 'STATISTICS');
  if (tokens.accept('FOR', 'COLUMNS')) tokens.list(() => takeName(tokens));
  else if (!tokens.accept('FOR', 'ALL', 'COLUMNS')) tokens.accept('NOSCAN');
  return { kind: 'refresh', name };
}

function takeRepair(tokens: Tokens): Statement {
  tokens.accept('REPAIR');
  const name = takeTable(tokens);
  if (tokens.acceptAny('ADD', 'DROP', 'SYNC')) tokens.expect('PARTITIONS');
  return { kind: 'refresh', name };
}

function takeExplain(tokens: Tokens): Statement {
  const mode = tokens.acceptAny('EXTENDED', 'FORMATTED', 'COST', 'CODEGEN', 'LOGICAL');
  if (mode === 'CODEGEN')
    throw unsupported('EXPLAIN CODEGEN', 'It generates no code. Use EXPLAIN.');
  const { key } = tokens.peek();
  const statement = takeStatement(tokens);
  const query: Query | undefined =
    statement.kind === 'query' ? statement : 'query' in statement ? statement.query : undefined;
  if (query)
    return { kind: 'explain', query, isExtended: mode !== undefined && mode !== 'FORMATTED' };
  throw unsupported(`EXPLAIN of this ${key}`, 'Only a query has a plan.');
}

function takeUse(tokens: Tokens): Statement {
  if (['word', 'quoted'].includes(tokens.peek(1).kind))
    tokens.acceptAny('DATABASE', 'SCHEMA', 'NAMESPACE');
  return { kind: 'use', name: takeDottedName(tokens) };
}

const BY_FIRST_WORD = new Map<string, (tokens: Tokens) => Statement>([
  ['ALTER', takeAlter],
  ['ANALYZE', takeAnalyze],
  ['CACHE', takeCache],
  ['CLEAR', takeClear],
  ['CREATE', takeCreate],
  ['DESC', takeDescribe],
  ['DESCRIBE', takeDescribe],
  ['DROP', takeDrop],
  ['EXPLAIN', takeExplain],
  ['INSERT', takeInsert],
  ['LOAD', takeLoad],
  ['MSCK', takeRepair],
  ['REFRESH', takeRefresh],
  ['REPAIR', takeRepair],
  ['SHOW', takeShow],
  [
    'TRUNCATE',
    (tokens) => ({ kind: 'truncate', name: takeTable(tokens), partition: acceptPartition(tokens) }),
  ],
  ['UNCACHE', takeUncache],
  ['USE', takeUse],
]);

function takeStatement(tokens: Tokens): Statement {
  const take = BY_FIRST_WORD.get(tokens.peek().key);
  if (take) {
    tokens.take();
    return tokens.nested(() => take(tokens));
  }
  if (!seesQuery(tokens) && !tokens.sees('('))
    tokens.expected('SELECT, WITH, CREATE, INSERT, DROP, SHOW, DESCRIBE or another statement');
  if (!seesLaterInsert(tokens)) return takeQuery(tokens);
  if (!tokens.sees('WITH'))
    throw unsupported(
      'FROM before INSERT',
      'Write INSERT INTO t SELECT … FROM …, once for each table.',
    );
  const ctes = acceptCommonTables(tokens);
  tokens.expect('INSERT');
  const insert = takeInsert(tokens);
  return { ...insert, query: { ...queryOf(insert.query), ctes } };
}

/** A setting's key and value may hold any characters, so they are not cut into tokens. */
function parseSetting(text: string): Statement | undefined {
  const [, verb, rest] = /^(SET|RESET)\b(.*)$/is.exec(text.replace(/;\s*$/, '')) ?? [];
  if (!verb) return undefined;
  const [, zone] = /^\s*TIME\s+ZONE\s+(.*)$/is.exec(rest) ?? [];
  if (zone !== undefined) {
    const value = /^LOCAL\s*$/i.test(zone) ? 'UTC' : parseWhole(zone, takeText);
    return { kind: 'set', key: 'spark.sql.session.timeZone', value };
  }
  const [key, value] = rest.split(/=(.*)/s).map((part) => part.trim().replace(/^`(.*)`$/s, '$1'));
  if (verb.toUpperCase() === 'RESET') return { kind: 'reset', key: key || undefined };
  if (key === '-v') throw unsupported('SET -v', 'SET alone lists the settings that have been set.');
  if (/\s/.test(key) || (key === '' && value !== undefined))
    throw new PercikError(
      'SYNTAX_ERROR',
      `"${key}" is not the key of a setting. Write SET key = value.`,
    );
  return { kind: 'set', key: key || undefined, value };
}

const LEADING_COMMENTS = /^(?:\s|--[^\n]*|\/\*[^]*?\*\/)*/;

export function parseStatement(text: string, names: SessionNames, args?: SqlArguments): Statement {
  const bare = checkedSql(text).replace(LEADING_COMMENTS, '');
  refuseMissingStatement(bare);
  const setting = parseSetting(bare);
  return (
    setting ??
    parseWhole(text, takeStatement, { names, prepare: (all) => withParameters(all, args) })
  );
}
