// Every generator makes a row for each item of its one argument. Its `data` holds any aliases.
import { isMap, structFields } from '../types/data-type.ts';
import type { DataType, StructType } from '../types/data-type.ts';
import { ArgumentError } from './coerce.ts';
import { roleOf } from './definitions.ts';
import type { Call, Expr } from './expr.ts';
import { itemNulls, keyNulls, memberNulls, valueNulls } from './nulls.ts';
import type { Nulls } from './nulls.ts';

interface GeneratedColumn extends Nulls {
  readonly name: string;
  readonly type: DataType;
}

export function givesPositions({ name }: Call): boolean {
  return name.startsWith('pos');
}

/** Whether a row with no items is kept, with nulls. */
export function isOuter({ name }: Call): boolean {
  return name.endsWith('_outer');
}

/** Whether each member of an item is a column of its own. */
export function spreadsItems({ name, args }: Call): boolean {
  return name.startsWith('inline') || isMap(args[0].type);
}

function itemColumns(generator: Call): GeneratedColumn[] {
  const [list] = generator.args;
  const item = itemNulls(list);
  if (!spreadsItems(generator)) return [{ ...item, name: 'col', type: generator.type }];
  const entry = isMap(list.type) ? [keyNulls(list), valueNulls(list)] : undefined;
  return structFields(generator.type as StructType).map((member, i) => ({
    ...(entry?.[i] ?? memberNulls(item, i)),
    ...member,
  }));
}

/** Without aliases, the columns have Spark's names. A lone alias of `posexplode` names its item. */
export function generatedColumns(
  generator: Call,
  aliases: readonly string[] = (generator.data as string[] | undefined) ?? [],
): GeneratedColumn[] {
  const items = itemColumns(generator);
  const position = { name: 'pos', type: 'integer', nullable: false } as const;
  const columns = givesPositions(generator) ? [position, ...items] : items;
  const namesItem = aliases.length === 1 && items.length === 1;
  if (aliases.length > 0 && aliases.length !== columns.length && !namesItem) {
    throw new ArgumentError(
      `it makes the columns ${columns.map(({ name }) => name).join(', ')}. Give an alias for each.`,
    );
  }
  return columns.map((column, i) => ({
    ...column,
    name: aliases[i - (columns.length - aliases.length)] ?? column.name,
    nullable: column.nullable || isOuter(generator),
  }));
}

/** A generator whose columns have these names. Any other expression takes one name, elsewhere. */
export function withAliases(expr: Expr, aliases: readonly string[]): Expr {
  if (expr.kind !== 'call' || roleOf(expr) !== 'generator') {
    if (aliases.length === 1) return expr;
    throw new ArgumentError('it makes one column. Give it one alias.');
  }
  return { ...expr, data: generatedColumns(expr, aliases).map(({ name }) => name) };
}
