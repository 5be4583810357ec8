// SHOW CREATE TABLE: a statement that would make the table or view again, without its rows.
import { sqlType } from '../../engine/expressions/print.ts';
import type {
  ColumnNotes,
  Notes,
  PartsEntry,
  ViewEntry,
} from '../../engine/formats/folder-entry.ts';
import { CATALOG } from '../../engine/expressions/session-names.ts';
import { fieldsOf } from '../../engine/physical/write/append.ts';
import { isReserved } from '../../engine/sql/tokens.ts';
import { isNested } from '../../engine/types/data-type.ts';
import type { DataType, StructField } from '../../engine/types/data-type.ts';
import type { Context } from './context.ts';
import { asTable, findStored } from './stored.ts';

function quoted(text: string): string {
  return `'${text.replace(/['\\]/g, '\\$&')}'`;
}

function identifier(name: string): string {
  return /^[a-z_]\w*$/i.test(name) && !isReserved(name)
    ? name
    : `\`${name.replaceAll('`', '``')}\``;
}

/** A column's type as it was declared. */
export function declaredType(type: DataType, notes?: ColumnNotes): string {
  return notes?.text ? `${notes.text.kind}(${notes.text.longest})` : sqlType(type);
}

function bracketed(items: readonly string[]): string {
  return `(\n  ${items.join(',\n  ')})`;
}

function pairs(word: string, values: Readonly<Record<string, unknown>>): string[] {
  const items = Object.entries(values).map(
    ([key, value]) => `${quoted(key)} = ${quoted(String(value))}`,
  );
  return items.length > 0 ? [`${word} ${bracketed(items.sort())}`] : [];
}

function commentOf(notes?: Notes | ColumnNotes): string[] {
  return notes?.comment === undefined ? [] : [`COMMENT ${quoted(notes.comment)}`];
}

function columnLine({ name, type }: StructField, notes?: ColumnNotes): string {
  // The names of a struct's members keep their case.
  const spelled = isNested(type) ? sqlType(type) : declaredType(type, notes).toUpperCase();
  const fallback = notes?.default === undefined ? [] : [`DEFAULT ${notes.default}`];
  return [identifier(name), spelled, ...fallback, ...commentOf(notes)].join(' ');
}

function tableLines(name: string, table: PartsEntry): string[] {
  const { definition, format, partitionBy } = table;
  const columns = fieldsOf(table).map((field, i) => columnLine(field, definition?.columns[i]));
  const reading = Object.entries(definition?.reading ?? {}).filter(
    ([key, value]) => key !== 'schema' && value != null,
  );
  const folders = partitionBy.map((field) => identifier(field.name));
  return [
    `CREATE TABLE ${CATALOG}.${name} ${bracketed(columns)}`,
    `USING ${format}`,
    ...pairs('OPTIONS', Object.fromEntries(reading)),
    ...(folders.length > 0 ? [`PARTITIONED BY (${folders.join(', ')})`] : []),
    ...commentOf(definition),
    ...(definition?.location ? [`LOCATION ${quoted(definition.location)}`] : []),
    ...pairs('TBLPROPERTIES', definition?.properties ?? {}),
  ];
}

function viewLines(name: string, { names, output, notes, sql }: ViewEntry): string[] {
  const columns = (names ?? output)?.map((column, i) =>
    [identifier(column), ...commentOf(notes?.columns[i])].join(' '),
  );
  return [
    `CREATE VIEW ${name}${columns ? ` ${bracketed(columns)}` : ''}`,
    ...commentOf(notes),
    ...pairs('TBLPROPERTIES', notes?.properties ?? {}),
    'WITH SCHEMA COMPENSATION',
    `AS ${sql}`,
  ];
}

export async function createStatementOf(context: Context, typed: string): Promise<string> {
  const stored = await findStored(context, typed, 'show the statement of');
  const { id, entry } = stored;
  const name = `${identifier(id.database)}.${identifier(id.table)}`;
  const lines =
    entry.kind === 'view'
      ? viewLines(name, entry)
      : tableLines(name, await asTable(context, stored));
  return `${lines.join('\n')}\n`;
}
