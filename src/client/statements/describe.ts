import { sqlType } from '../../engine/expressions/print.ts';
import { CATALOG } from '../../engine/expressions/session-names.ts';
import { tablePath } from '../../engine/formats/warehouse.ts';
import type { Plan } from '../../engine/logical/plan.ts';
import type { Describe, Properties } from '../../engine/sql/statements/ast.ts';
import { answer } from './context.ts';
import type { Cell, Context } from './context.ts';
import { databaseRecord } from './databases.ts';
import { getDatabase, notesOf, storedAs, storedInfo } from './listing.ts';
import { columnNamed } from './partitions.ts';
import { declaredType } from './print-create.ts';
import { asTable } from './stored.ts';
import type { Stored } from './stored.ts';

const COLUMNS = ['col_name', 'data_type', 'comment'];
const FACTS = ['info_name', 'info_value'];

interface Described {
  readonly name: string;
  readonly row: readonly Cell[];
}

async function describedColumns(context: Context, name: string): Promise<Described[]> {
  const { schema } = await context.reader.table(name);
  const notes = notesOf((await storedAs(context, name))?.entry)?.columns;
  return schema.map((field, i) => ({
    name: field.name,
    row: [field.name, declaredType(field.type, notes?.[i]), notes?.[i]?.comment ?? null],
  }));
}

function listed(properties: Properties = {}): string | undefined {
  const pairs = Object.entries(properties).map(([key, value]) => `${key}=${value}`);
  return pairs.length > 0 ? `[${pairs.sort().join(', ')}]` : undefined;
}

/** The rows below the columns: those that name the partition columns, and what EXTENDED adds. */
async function details(
  context: Context,
  stored: Stored,
  columns: readonly Described[],
  isExtended: boolean,
): Promise<(readonly Cell[])[]> {
  const { id, entry } = stored;
  const table = entry.kind === 'view' ? undefined : await asTable(context, stored);
  const notes = notesOf(entry);
  const folders = (table?.partitionBy ?? []).map(({ name }) => columnNamed(columns, name).row);
  const heading = [
    ['# Partition Information', '', ''],
    ['# col_name', 'data_type', 'comment'],
  ];
  const partitioning = folders.length > 0 ? [...heading, ...folders] : [];
  if (!isExtended) return partitioning;
  const facts = {
    Catalog: CATALOG,
    Database: id.database,
    Table: id.table,
    Type: storedInfo(id, entry).tableType,
    Provider: table?.format,
    Comment: notes?.comment,
    'View Text': entry.kind === 'view' ? entry.sql : undefined,
    'Table Properties': listed(notes?.properties),
    Location: table && (table.definition?.location ?? tablePath(id)),
  };
  return [
    ...partitioning,
    ['', '', ''],
    ['# Detailed Table Information', '', ''],
    ...Object.entries(facts).flatMap(([key, value]) =>
      value === undefined ? [] : [[key, value, '']],
    ),
  ];
}

async function describeDatabase(
  context: Context,
  typed: string,
  isExtended: boolean,
): Promise<Plan> {
  const { name, description, locationUri } = await getDatabase(context, typed);
  const rows = [
    ['Catalog Name', CATALOG],
    ['Namespace Name', name],
    ['Comment', description],
    ['Location', locationUri],
  ];
  if (!isExtended) return answer(FACTS, rows);
  const { properties } = await databaseRecord(context.spark, name);
  const pairs = Object.entries(properties).map(([key, value]) => `(${key},${value})`);
  return answer(FACTS, [
    ...rows,
    ['Properties', pairs.length > 0 ? `(${pairs.sort().join(', ')})` : ''],
  ]);
}

export async function describe(context: Context, statement: Describe): Promise<Plan> {
  switch (statement.kind) {
    case 'describe query': {
      const { schema } = await context.reader.query(statement.query);
      return answer(
        COLUMNS,
        schema.map(({ name, type }) => [name, sqlType(type), null]),
      );
    }
    case 'describe table': {
      const columns = await describedColumns(context, statement.name);
      // Spark names the partition columns without EXTENDED too.
      const hasDetails = statement.isExtended || !context.session.settings.detect;
      const stored = hasDetails ? await storedAs(context, statement.name) : undefined;
      const more = stored ? await details(context, stored, columns, statement.isExtended) : [];
      return answer(COLUMNS, [...columns.map(({ row }) => row), ...more]);
    }
    case 'describe column': {
      const { row } = columnNamed(
        await describedColumns(context, statement.name),
        statement.column,
      );
      return answer(
        FACTS,
        COLUMNS.map((fact, i) => [fact, row[i] ?? 'NULL']),
      );
    }
    case 'describe database':
      return describeDatabase(context, statement.name, statement.isExtended);
    case 'describe function': {
      const { signature, description } = context.spark.catalog.getFunction(statement.name);
      return answer(
        ['function_desc'],
        [[`Function: ${statement.name.toLowerCase()}`], [`Usage: ${signature} - ${description}`]],
      );
    }
  }
}
