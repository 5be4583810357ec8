import { isNumeric } from '../engine/types/data-type.ts';
import type { Cell, DataFrame, DataType, JobOptions } from '../index.ts';
import { cellText } from '../jobs/job.ts';
import type { SmallTable } from '../jobs/job.ts';

export type ExactCell = SmallTable['rows'][number][number];

/**
 * The types that JavaScript would change, alone or within another: a Date has no microseconds, a
 * number has fewer digits than a decimal, and it adds digits to a float.
 */
const INEXACT_TYPES = /(?<=^|[<:])(timestamp|float|decimal\(\d+,\d+\))(?=$|[>,])/g;

const SURE_DIGITS = 15;

function nestedText(cell: Cell): string {
  if (typeof cell === 'string') return JSON.stringify(cell);
  if (Array.isArray(cell)) return `[${cell.map(nestedText).join(', ')}]`;
  if (cell instanceof Uint8Array) {
    const bytes = Array.from(cell, (byte) => byte.toString(16).padStart(2, '0'));
    return `0x${bytes.join('').toUpperCase()}`;
  }
  if (cell === null || Object.getPrototypeOf(cell) !== Object.prototype) return cellText(cell);
  const fields = Object.entries(cell).map(([name, value]) => `${name}: ${nestedText(value)}`);
  return `{${fields.join(', ')}}`;
}

function numberIfExact(text: string): ExactCell {
  const digits = text.replace(/E.*|\D/g, '').replace(/^0+|0+$/g, '');
  return digits.length <= SURE_DIGITS && Number.isFinite(Number(text)) ? Number(text) : text;
}

function exactCell(cell: Cell, type: DataType): ExactCell {
  if (typeof cell === 'string') return isNumeric(type) ? numberIfExact(cell) : cell;
  if (cell === null || typeof cell === 'boolean') return cell;
  return typeof cell === 'number' && Number.isFinite(cell) ? cell : nestedText(cell);
}

/** The first rows of a table, for people to read. What a JSON value cannot hold exactly is text. */
export async function exactRows(
  table: DataFrame,
  most: number,
  options?: JobOptions,
): Promise<ExactCell[][]> {
  const types = table.schema.map(({ type }) => type);
  const positional = table.toDF(types.map((_, i) => `c${i}`));
  const columns = types.map((type, i) => {
    const column = positional.col(`c${i}`);
    const exactType = type.replace(INEXACT_TYPES, 'string');
    return exactType === type ? column : column.cast(exactType).alias(`c${i}`);
  });
  const rows = await positional.select(...columns).take(most, options);
  return rows.map((row) => Object.values(row).map((cell, i) => exactCell(cell, types[i])));
}
