import type { ColumnData, StructColumn } from './column.ts';
import { intersectValidity } from './validity.ts';

/** A member, which is also null where its struct is. */
export function memberColumn(struct: StructColumn, index: number): ColumnData {
  const member = struct.children[index];
  return { ...member, validity: intersectValidity([struct, member]) };
}

export function memberColumns(struct: StructColumn): ColumnData[] {
  return struct.children.map((_, index) => memberColumn(struct, index));
}
