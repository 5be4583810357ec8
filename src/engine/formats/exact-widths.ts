// Integers of 8 and 16 bits in others' files are read as integer, so that adding to them does not
// wrap around. Our own Parquet and Arrow carry a mark, by which they are read as they were written.
import { definitionOfType } from '../types/data-type.ts';
import type { DataType } from '../types/data-type.ts';

/** The key of the mark, in the metadata of a Parquet file or of an Arrow field. */
export const EXACT_WIDTHS = 'percik.exactWidths';

export function needsExactWidth(type: DataType): boolean {
  const { range } = definitionOfType(type);
  return range !== undefined && range.bits < 32;
}

/** A map in others' files is read as an array of its entries. This mark keeps our own a map. */
export const EXACT_MAPS = 'percik.exactMaps';
