import { unsupported } from '../../../common/errors.ts';
import { seesQuery, takeQuery, takeTableName } from '../parse-query.ts';
import { takeName } from '../tokens.ts';
import type { Tokens } from '../tokens.ts';
import type { ColumnDefinition, CreateTable, IfExists, Storage } from './ast.ts';
import {
  acceptComment,
  takeColumnDefinition,
  takeColumnDefinitions,
  takeDottedName,
  takeProperties,
  takeText,
} from './parse-parts.ts';

/** Hive's text files have no header and no quotes. */
const HIVE_TEXT = { sep: '\x01', header: false, quote: '', nullValue: '\\N' };

function takeRowFormat(tokens: Tokens): Storage {
  if (tokens.sees('SERDE'))
    throw unsupported('ROW FORMAT SERDE', 'Write USING csv OPTIONS (…), or USING json.');
  tokens.expect('DELIMITED');
  const options: Record<string, unknown> = { ...HIVE_TEXT };
  if (tokens.accept('FIELDS', 'TERMINATED', 'BY')) options.sep = takeText(tokens);
  const lacking = tokens.acceptAny('ESCAPED', 'COLLECTION', 'MAP');
  if (lacking)
    throw unsupported(
      `${lacking} in ROW FORMAT`,
      'Read the field as a STRING, and split it in a query.',
    );
  if (tokens.accept('LINES', 'TERMINATED', 'BY') && takeText(tokens) !== '\n')
    tokens.fail("lines can end only in '\\n'", tokens.peek(-1));
  if (tokens.accept('NULL', 'DEFINED', 'AS')) options.nullValue = takeText(tokens);
  return { format: 'csv', options };
}

function takeStoredAs(tokens: Tokens, { options }: Storage): Storage {
  const format = takeName(tokens, 'a format').toLowerCase();
  if (format === 'textfile') return { format: 'csv', options: { ...HIVE_TEXT, ...options } };
  return { format: format === 'jsonfile' ? 'json' : format, options: {} };
}

/** A partition column is one of the table's, or as in Hive is declared here. */
function takePartitioning(tokens: Tokens, table: CreateTable): Partial<CreateTable> {
  const declared: ColumnDefinition[] = [];
  const takeColumn = (): string => {
    const { text } = tokens.peek();
    if (tokens.peek(1).key === '(')
      throw unsupported(
        `partitions by ${text}(…)`,
        'Add a column that holds that value, and partition by it.',
      );
    if ([',', ')'].includes(tokens.peek(1).key)) return takeName(tokens);
    declared.push(takeColumnDefinition(tokens));
    return text;
  };
  const partitionBy = tokens.bracketed(() => tokens.list(takeColumn));
  return { partitionBy, columns: [...table.columns, ...declared] };
}

function acceptClause(tokens: Tokens, table: CreateTable): Partial<CreateTable> | undefined {
  if (tokens.accept('USING')) return { format: takeDottedName(tokens) };
  if (tokens.accept('OPTIONS')) return { options: { ...table.options, ...takeProperties(tokens) } };
  if (tokens.accept('PARTITIONED', 'BY')) return takePartitioning(tokens, table);
  if (tokens.accept('ROW', 'FORMAT')) return takeRowFormat(tokens);
  if (tokens.accept('STORED', 'AS')) return takeStoredAs(tokens, table);
  if (tokens.accept('LOCATION')) return { location: takeText(tokens, 'a path in quotes') };
  if (tokens.accept('TBLPROPERTIES')) return { properties: takeProperties(tokens) };
  if (tokens.sees('COMMENT')) return { comment: acceptComment(tokens) };
  const lacking = tokens.acceptAny('CLUSTERED', 'CLUSTER', 'SKEWED');
  if (lacking)
    throw unsupported(
      `tables that are ${lacking} BY`,
      'Leave that clause out, or use PARTITIONED BY.',
    );
  return undefined;
}

export function takeCreateTable(
  tokens: Tokens,
  ifExists: IfExists,
  isExternal: boolean,
): CreateTable {
  const name = takeTableName(tokens);
  const like = tokens.accept('LIKE') ? takeTableName(tokens) : undefined;
  const columns =
    tokens.sees('(') && !tokens.sees('(', 'SELECT') ? takeColumnDefinitions(tokens) : [];
  let table: CreateTable = {
    kind: 'create table',
    name,
    ifExists,
    like,
    columns,
    partitionBy: [],
    options: {},
    properties: {},
  };
  for (let clause = acceptClause(tokens, table); clause; clause = acceptClause(tokens, table))
    table = { ...table, ...clause };
  if (isExternal && table.location === undefined && !('path' in table.options))
    tokens.expected("LOCATION 'path', which an external table needs");
  const hasQuery = tokens.accept('AS') || seesQuery(tokens) || tokens.sees('(');
  if (hasQuery && (like !== undefined || table.columns.length > 0))
    tokens.fail(
      'a table takes its columns from its query, so it cannot also be given some. Name them in the query',
    );
  return { ...table, query: hasQuery ? takeQuery(tokens) : undefined };
}
