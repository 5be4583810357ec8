import { unsupported } from '../../../common/errors.ts';
import { GLOBAL_TEMP } from '../../formats/warehouse.ts';
import { takeExpression } from '../parse-expression.ts';
import { takeType } from '../parse-literals.ts';
import { seesQuery, takeTableName } from '../parse-query.ts';
import { takeName } from '../tokens.ts';
import type { Tokens } from '../tokens.ts';
import type {
  CreateDatabase,
  CreateFileView,
  CreateFunction,
  CreateView,
  IfExists,
  Statement,
  ViewColumn,
} from './ast.ts';
import { takeCreateTable } from './parse-create-table.ts';
import {
  acceptComment,
  takeColumnDefinition,
  takeColumnDefinitions,
  takeDottedName,
  takeProperties,
  takeWrittenQuery,
} from './parse-parts.ts';

function takeView(
  tokens: Tokens,
  name: string,
  ifExists: IfExists,
  isTemporary: boolean,
): CreateView {
  const takeColumn = (): ViewColumn => ({ name: takeName(tokens), comment: acceptComment(tokens) });
  const columns = tokens.sees('(') ? tokens.bracketed(() => tokens.list(takeColumn)) : undefined;
  const comment = acceptComment(tokens);
  const properties = tokens.accept('TBLPROPERTIES') ? takeProperties(tokens) : {};
  if (tokens.accept('WITH', 'SCHEMA') && !tokens.accept('COMPENSATION'))
    throw unsupported(`views WITH SCHEMA ${tokens.peek().key}`, 'Leave that clause out.');
  tokens.expect('AS');
  return {
    kind: 'create view',
    name,
    isTemporary,
    ifExists,
    columns,
    comment,
    properties,
    ...takeWrittenQuery(tokens),
  };
}

function takeFileView(tokens: Tokens, name: string, ifExists: IfExists): CreateFileView {
  const columns = tokens.sees('(') ? takeColumnDefinitions(tokens) : [];
  tokens.expect('USING');
  const format = takeDottedName(tokens);
  const options = tokens.accept('OPTIONS') ? takeProperties(tokens) : {};
  return { kind: 'create file view', name, ifExists, columns, format, options };
}

function takeTemporaryView(tokens: Tokens, ifExists: IfExists, isGlobal: boolean): Statement {
  const own = takeName(tokens);
  if (tokens.sees('.'))
    tokens.fail('a temporary view is in no database. Give it a name of one part');
  const name = isGlobal ? `${GLOBAL_TEMP}.${own}` : own;
  const declaresTypes = tokens.sees('(') && ![',', ')', 'COMMENT'].includes(tokens.peek(2).key);
  return declaresTypes || tokens.sees('USING')
    ? takeFileView(tokens, name, ifExists)
    : takeView(tokens, name, ifExists, true);
}

function takeDatabase(tokens: Tokens, ifExists: IfExists): CreateDatabase {
  const name = takeDottedName(tokens);
  const comment = acceptComment(tokens);
  if (tokens.sees('LOCATION'))
    throw unsupported('a LOCATION for a database', 'Leave it out, or give each table its own.');
  const hasProperties =
    tokens.accept('WITH', 'DBPROPERTIES') || tokens.accept('WITH', 'PROPERTIES');
  return {
    kind: 'create database',
    name,
    ifExists,
    comment,
    properties: hasProperties ? takeProperties(tokens) : {},
  };
}

function takeFunction(tokens: Tokens, ifExists: IfExists): CreateFunction {
  const name = takeName(tokens);
  if (tokens.sees('AS'))
    throw unsupported('functions from Java classes', 'Register one with spark.udf.register.');
  const parameters = tokens.bracketed(() =>
    tokens.sees(')') ? [] : tokens.list(() => takeColumnDefinition(tokens)),
  );
  if (tokens.sees('RETURNS', 'TABLE'))
    throw unsupported('functions that give a table', 'Use a view.');
  const returns = tokens.accept('RETURNS') ? takeType(tokens) : undefined;
  let comment: string | undefined;
  while (!tokens.accept('RETURN')) {
    if (tokens.sees('COMMENT')) comment = acceptComment(tokens);
    else if (
      !tokens.accept('LANGUAGE', 'SQL') &&
      !tokens.accept('CONTAINS', 'SQL') &&
      !tokens.accept('DETERMINISTIC')
    )
      tokens.expected('RETURN');
  }
  if (seesQuery(tokens))
    throw unsupported('a query in a function', 'Return an expression of the parameters.');
  return {
    kind: 'create function',
    name,
    ifExists,
    parameters,
    returns,
    comment,
    body: takeExpression(tokens),
  };
}

export function takeCreate(tokens: Tokens): Statement {
  const replaces = tokens.accept('OR', 'REPLACE');
  const isGlobal = tokens.accept('GLOBAL');
  const isTemporary = tokens.acceptAny('TEMPORARY', 'TEMP') !== undefined;
  if (isGlobal && !isTemporary) tokens.expected('TEMPORARY');
  const isExternal = tokens.accept('EXTERNAL');
  const what =
    tokens.acceptAny('TABLE', 'VIEW', 'FUNCTION', 'DATABASE', 'SCHEMA', 'NAMESPACE') ??
    tokens.expected('TABLE, VIEW, DATABASE or FUNCTION');
  const ignores = !replaces && tokens.accept('IF', 'NOT', 'EXISTS');
  const ifExists = replaces ? 'overwrite' : ignores ? 'ignore' : 'error';
  if (what === 'FUNCTION') {
    if (isTemporary) return takeFunction(tokens, ifExists);
    throw unsupported('stored functions', 'Write CREATE TEMPORARY FUNCTION.');
  }
  if (what !== 'TABLE' && what !== 'VIEW') return takeDatabase(tokens, ifExists);
  if (isTemporary) return takeTemporaryView(tokens, ifExists, isGlobal);
  return what === 'TABLE'
    ? takeCreateTable(tokens, ifExists, isExternal)
    : takeView(tokens, takeTableName(tokens), ifExists, false);
}
