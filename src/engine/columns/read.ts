import { decodeText } from '../types/values/utf8.ts';
import type { Value, VectorValue } from '../types/values/value.ts';
import type { BytesColumn, ColumnData, VectorColumn } from './column.ts';
import { entryCount } from './dictionary.ts';
import { checkUnsharedBytes, spansOf } from './lists.ts';
import { isValid } from './validity.ts';
import { bigintReader } from './wholes.ts';

export type ValueReader = (row: number) => Value;

/** Reads single cells. This is the general, slow way; hot loops work on the buffers. */
export function readerOf(column: ColumnData): ValueReader {
  const read = presentReader(column);
  const { validity } = column;
  return validity === null ? read : (row) => (isValid(validity, row) ? read(row) : null);
}

export function valuesOf(column: ColumnData): Value[] {
  checkUnsharedBytes(column);
  const [read, values] = [readerOf(column), new Array<Value>(column.length)];
  for (let row = 0; row < values.length; row++) values[row] = read(row);
  return values;
}

function presentReader(column: ColumnData): ValueReader {
  switch (column.layout) {
    case 'number': {
      const { values } = column;
      return column.type === 'boolean' ? (row) => values[row] !== 0 : (row) => values[row];
    }
    case 'long':
    case 'decimal':
      return bigintReader(column);
    case 'bytes':
      return bytesReader(column);
    case 'list': {
      const { starts, ends } = spansOf(column);
      const element = readerOf(column.elements);
      return (row) => {
        const items: Value[] = [];
        for (let at = starts[row]; at < ends[row]; at++) items.push(element(at));
        return items;
      };
    }
    case 'struct': {
      const children = column.children.map(readerOf);
      return (row) => children.map((child) => child(row));
    }
    case 'vector':
      return (row) => vectorAt(column, row);
  }
}

function bytesReader({ type, codes, dictionary }: BytesColumn): ValueReader {
  const { bytes, offsets } = dictionary;
  if (type === 'binary') return (row) => bytes.slice(offsets[codes[row]], offsets[codes[row] + 1]);
  const decode = (code: number): string => decodeText(bytes, offsets[code], offsets[code + 1]);
  if (entryCount(dictionary) >= codes.length) return (row) => decode(codes[row]);
  const decoded = new Array<string | undefined>(entryCount(dictionary));
  return (row) => (decoded[codes[row]] ??= decode(codes[row]));
}

function vectorAt({ size, values, csr, sparseRows }: VectorColumn, row: number): VectorValue {
  const sparse = sparseRows?.[row] === 1;
  if (csr) {
    const [from, to] = [csr.offsets[row], csr.offsets[row + 1]];
    if (sparse)
      return { size, indices: csr.indices.slice(from, to), values: values.slice(from, to) };
    const dense = new Float64Array(size);
    for (let at = from; at < to; at++) dense[csr.indices[at]] = values[at];
    return { size, indices: null, values: dense };
  }
  const dense = values.slice(row * size, (row + 1) * size);
  if (!sparse) return { size, indices: null, values: dense };
  const indices = Int32Array.from(dense.keys()).filter((index) => dense[index] !== 0);
  return { size, indices, values: dense.filter((value) => value !== 0) };
}
