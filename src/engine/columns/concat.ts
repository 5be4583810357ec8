import { columnOf, sharedVectorSize } from './build.ts';
import type {
  Batch,
  BytesColumn,
  ColumnData,
  CompactList,
  ListColumn,
  NumberArray,
  NumberColumn,
  StructColumn,
  Validity,
  VectorColumn,
  WholeColumn,
} from './column.ts';
import { trimSpans } from './copy-lists.ts';
import { entryCount, withSmallDictionary } from './dictionary.ts';
import { isListView, spansOf } from './lists.ts';
import type { ListSpans } from './lists.ts';
import { valuesOf } from './read.ts';
import { isValid, withNull } from './validity.ts';
import { unfilled } from './scratch.ts';
import type { ArrayClass } from './scratch.ts';
import { inOneWidth } from './wholes.ts';

/** Joins one or more batches of the same schema, in order. */
export function concatBatches(batches: readonly Batch[]): Batch {
  return {
    length: totalLength(batches),
    columns: batches[0].columns.map((_, index) =>
      concat(batches.map(({ columns }) => columns[index])),
    ),
  };
}

/** Joins one or more columns of the same type, in order. */
export function concat(columns: readonly ColumnData[]): ColumnData {
  const parts = columns.filter((column) => column.length > 0);
  if (parts.length <= 1) return parts[0] ?? columns[0];
  const [first] = parts;
  const length = totalLength(parts);
  const base = { length, validity: concatValidity(parts, length) };
  switch (first.layout) {
    case 'number':
      return {
        ...first,
        ...base,
        values: join((parts as NumberColumn[]).map((part) => part.values)),
      };
    case 'long':
    case 'decimal':
      return { ...first, ...base, values: join(inOneWidth(parts as WholeColumn[])) };
    case 'bytes':
      return { ...first, ...base, ...concatCodes(parts as BytesColumn[]) };
    case 'list': {
      const shape = { layout: first.layout, type: first.type, ...base };
      if (parts.some(isListView)) return { ...shape, ...concatSpans(parts as ListColumn[]) };
      const lists = parts as CompactList[];
      const offsets = concatOffsets(lists.map((part) => part.offsets));
      return { ...shape, offsets, elements: concat(lists.map((part) => part.elements)) };
    }
    case 'struct': {
      const structs = parts as StructColumn[];
      const children = first.children.map((_, i) =>
        concat(structs.map((part) => part.children[i])),
      );
      return { ...first, ...base, children };
    }
    case 'vector':
      return concatVectors(parts as VectorColumn[], base);
  }
}

function totalLength(parts: readonly { readonly length: number }[]): number {
  return parts.reduce((sum, part) => sum + part.length, 0);
}

function join<T extends NumberArray | BigInt64Array>(arrays: readonly T[]): T {
  const joined = unfilled(arrays[0].constructor as ArrayClass<T>, totalLength(arrays));
  let at = 0;
  for (const array of arrays) {
    joined.set(array as never, at);
    at += array.length;
  }
  return joined;
}

function concatValidity(parts: readonly ColumnData[], length: number): Validity {
  let validity: Validity = null;
  let at = 0;
  for (const part of parts) {
    for (let row = 0; part.validity !== null && row < part.length; row++) {
      if (part.validity[row >> 3] === 0xff) row |= 7;
      else if (!isValid(part.validity, row)) validity = withNull(validity, at + row, length);
    }
    at += part.length;
  }
  return validity;
}

function concatOffsets(parts: readonly Int32Array[]): Int32Array {
  const offsets = new Int32Array(totalLength(parts) - parts.length + 1);
  let at = 0;
  for (const part of parts) {
    const shift = offsets[at];
    for (let i = 1; i < part.length; i++) offsets[++at] = part[i] + shift;
  }
  return offsets;
}

/** Elements that several parts share are kept once, and only those that some row uses. */
function concatSpans(lists: readonly ListColumn[]): ListSpans {
  const sharers = new Map<ColumnData, number[]>();
  lists.forEach(({ elements }, part) => {
    const parts = sharers.get(elements) ?? [];
    parts.push(part);
    sharers.set(elements, parts);
  });
  const starts = new Array<Int32Array>(lists.length);
  const ends = new Array<Int32Array>(lists.length);
  const elements: ColumnData[] = [];
  let shift = 0;
  for (const [shared, parts] of sharers) {
    const spans = parts.map((part) => spansOf(lists[part]));
    const joined = {
      starts: join(spans.map((span) => span.starts)),
      ends: join(spans.map((span) => span.ends)),
      elements: shared,
    };
    // Left whole, the elements can still be told to be the same as those of other pieces.
    if (sharers.size === 1) return joined;
    const used = trimSpans(joined);
    let row = 0;
    for (const part of parts) {
      const end = row + lists[part].length;
      starts[part] = used.starts.subarray(row, end).map((at) => at + shift);
      ends[part] = used.ends.subarray(row, end).map((at) => at + shift);
      row = end;
    }
    elements.push(used.elements);
    shift += used.elements.length;
  }
  return { starts: join(starts), ends: join(ends), elements: concat(elements) };
}

function concatCodes(columns: readonly BytesColumn[]): Pick<BytesColumn, 'codes' | 'dictionary'> {
  const { dictionary } = columns[0];
  if (columns.every((column) => column.dictionary === dictionary)) {
    return { dictionary, codes: join(columns.map((column) => column.codes)) };
  }
  const parts = columns.map(withSmallDictionary);
  const codes = unfilled(Int32Array, totalLength(parts));
  let at = 0;
  let shift = 0;
  for (const part of parts) {
    for (let row = 0; row < part.length; row++) codes[at++] = part.codes[row] + shift;
    shift += entryCount(part.dictionary);
  }
  const offsets = concatOffsets(parts.map((part) => part.dictionary.offsets));
  const bytes = join(parts.map((part) => part.dictionary.bytes));
  return { codes, dictionary: { offsets, bytes, distinct: false } };
}

function concatVectors(
  parts: readonly VectorColumn[],
  base: Pick<VectorColumn, 'length' | 'validity'>,
): ColumnData {
  const blocks = parts.flatMap((part) => part.csr ?? []);
  // A piece of nothing but nulls has size 0, and takes its size from the others.
  const alike = parts.every(({ size }) => size > 0) && [0, parts.length].includes(blocks.length);
  if (!alike) return columnOf('vector', parts.flatMap(valuesOf));
  return {
    ...parts[0],
    ...base,
    size: sharedVectorSize(parts.map((part) => part.size)),
    values: join(parts.map((part) => part.values)),
    csr: parts[0].csr && {
      offsets: concatOffsets(blocks.map((block) => block.offsets)),
      indices: join(blocks.map((block) => block.indices)),
    },
    sparseRows: parts.some((part) => part.sparseRows)
      ? join(parts.map((part) => part.sparseRows ?? new Uint8Array(part.length)))
      : null,
  };
}
