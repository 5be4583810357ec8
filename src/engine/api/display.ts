import type { Batch } from '../columns/column.ts';
import { readerOf } from '../columns/read.ts';
import type { Field } from '../expressions/expr.ts';
import { itemNulls, keyNulls, partOf, valueNulls } from '../expressions/nulls.ts';
import type { Nulls } from '../expressions/nulls.ts';
import {
  elementType,
  isArray,
  isMap,
  isStruct,
  mapParts,
  structFields,
} from '../types/data-type.ts';
import type { DataType } from '../types/data-type.ts';
import { formatValue } from '../types/values/format.ts';

export interface ShowOptions {
  readonly n?: number;
  /** Cuts cells to this many characters; `true` is 20. Uncut cells are aligned left. */
  readonly truncate?: boolean | number;
  readonly vertical?: boolean;
}

const ESCAPES: Readonly<Record<string, string>> = {
  '\n': '\\n',
  '\r': '\\r',
  '\t': '\\t',
  '\f': '\\f',
  '\b': '\\b',
  '\v': '\\v',
  '\x07': '\\a',
};

/** East Asian characters take two places. */
const WIDE =
  /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe10-\ufe19\ufe30-\ufe6f\uff00-\uff60\uffe0-\uffe6]/g;

function widthOf(text: string): number {
  return text.length + (text.match(WIDE)?.length ?? 0);
}

function escaped(text: string): string {
  return text.replace(/\p{Cc}/gu, (control) => ESCAPES[control] ?? control);
}

function pad(text: string, width: number, alignsRight: boolean): string {
  const padding = ' '.repeat(width - widthOf(text));
  return alignsRight ? padding + text : text + padding;
}

function widest(texts: readonly string[]): number {
  return texts.reduce((width, text) => Math.max(width, widthOf(text)), 3);
}

function grid(names: string[], rows: string[][], alignsRight: boolean): string[] {
  const widths = names.map((name, i) => widest([name, ...rows.map((row) => row[i])]));
  const rule = `+${widths.map((width) => '-'.repeat(width)).join('+')}+`;
  const line = (cells: string[]): string =>
    `|${cells.map((cell, i) => pad(cell, widths[i], alignsRight)).join('|')}|`;
  return [rule, line(names), rule, ...rows.map(line), rule];
}

function records(names: string[], rows: string[][]): string[] {
  const [nameWidth, cellWidth] = [widest(names), widest(rows.flat())];
  if (rows.length === 0) return ['(0 rows)'];
  return rows.flatMap((row, index) => [
    `-RECORD ${index}`.padEnd(nameWidth + cellWidth + 5, '-'),
    ...row.map(
      (cell, i) => ` ${pad(names[i], nameWidth, false)} | ${pad(cell, cellWidth, false)} `,
    ),
  ]);
}

/** Spark's table. The batch holds a row more than `n` if there are more. */
export function formatTable(
  fields: readonly Field[],
  batch: Batch,
  { n, truncate, vertical }: Required<ShowOptions>,
): string {
  const most = truncate === true ? 20 : Number(truncate);
  const shorten = (text: string): string => {
    if (most <= 0 || text.length <= most) return text;
    return most < 4 ? text.slice(0, most) : `${text.slice(0, most - 3)}...`;
  };
  const readers = batch.columns.map(readerOf);
  const rows = Array.from({ length: Math.min(n, batch.length) }, (_, row) =>
    fields.map(({ type }, i) => shorten(escaped(formatValue(readers[i](row), type, 'show')))),
  );
  const names = fields.map(({ name }) => escaped(name));
  const lines = vertical ? records(names, rows) : grid(names, rows, most > 0);
  if (batch.length > n) lines.push(`only showing top ${n} ${n === 1 ? 'row' : 'rows'}`);
  return lines.join('\n');
}

/** A column, or a part of one. `note` is what Spark calls its being nullable. */
interface SchemaNode extends Nulls {
  readonly name: string;
  readonly type: DataType;
  readonly note?: string;
}

function childNodes(node: SchemaNode): SchemaNode[] {
  const { type } = node;
  if (isArray(type))
    return [{ ...itemNulls(node), name: 'element', type: elementType(type), note: 'containsNull' }];
  if (isMap(type)) {
    const { key, value } = mapParts(type);
    return [
      { ...keyNulls(node), name: 'key', type: key },
      { ...valueNulls(node), name: 'value', type: value, note: 'valueContainsNull' },
    ];
  }
  const members = isStruct(type) ? structFields(type) : [];
  return members.map((member, i) => ({ ...partOf(node, i), ...member, note: 'nullable' }));
}

function schemaLines(node: SchemaNode, depth: number): string[] {
  if (depth === 0) return [];
  const { name, type, note, nullable } = node;
  const line = ` |-- ${name}: ${type.replace(/<.*/s, '')}${note ? ` (${note} = ${nullable})` : ''}`;
  const below = childNodes(node).flatMap((child) => schemaLines(child, depth - 1));
  return [line, ...below.map((member) => ` |   ${member}`)];
}

export function formatSchema(fields: readonly Field[], depth = Infinity): string {
  const lines = fields.flatMap((field) => schemaLines({ ...field, note: 'nullable' }, depth));
  return ['root', ...lines].join('\n');
}
