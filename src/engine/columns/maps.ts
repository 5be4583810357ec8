// A map's column is a list whose elements are structs of a key and a value.
import { arrayOf, entryType, mapOf } from '../types/data-type.ts';
import type { ColumnData, ListColumn, StructColumn } from './column.ts';

/** The keys of all rows, which the rows' spans point into. */
export function keysOf(maps: ListColumn): ColumnData {
  return (maps.elements as StructColumn).children[0];
}

/** The values of all rows, which the rows' spans point into. */
export function mapValuesOf(maps: ListColumn): ColumnData {
  return (maps.elements as StructColumn).children[1];
}

/** Arrays with the spans of these lists, and other items. */
export function withItems(lists: ListColumn, elements: ColumnData): ListColumn {
  return { ...lists, type: arrayOf(elements.type), elements };
}

/** Maps with the spans of these lists. The keys are not checked. */
export function withEntries(lists: ListColumn, keys: ColumnData, values: ColumnData): ListColumn {
  const type = mapOf(keys.type, values.type);
  const elements: StructColumn = {
    layout: 'struct',
    type: entryType(type),
    length: keys.length,
    validity: null,
    children: [keys, values],
  };
  return { ...lists, type, elements };
}
