// Rows cut into runs, each run as one stretch of bytes. A shuffle then moves or spills a run whole,
// where a table for each would cost more in overhead than in data.
import { isArray, isMap, isStruct, listElementType, structFields } from '../types/data-type.ts';
import type { DataType } from '../types/data-type.ts';
import {
  allocate,
  bytesColumn,
  denseVectorColumn,
  hasNumberLayout,
  numberColumn,
} from './column.ts';
import type {
  Batch,
  BytesColumn,
  ColumnData,
  ListView,
  NumberArray,
  Validity,
  WholeArray,
} from './column.ts';
import { trimSpans } from './copy-lists.ts';
import { copyEntries, entryCount } from './dictionary.ts';
import { isListView } from './lists.ts';
import { unfilled, zeros } from './scratch.ts';
import type { ArrayClass } from './scratch.ts';
import { isWholeType, wholeColumn, wideEntries } from './wholes.ts';

export interface Packed {
  readonly types: readonly DataType[];
  /** Run `i` is `bytes[offsets[i] .. offsets[i + 1]]`. */
  readonly offsets: readonly number[];
  readonly bytes: Uint8Array;
}

/** A run of longs or decimals opens with its array's place in this list. */
const WHOLE_ARRAYS = [Int32Array, Float64Array, BigInt64Array];

/** Marks a compact list, in the place where a view has the number of its elements. */
const COMPACT = -1;

const aligned = (size: number): number => size + (-size & 7);

/** Reused by every call, unless one has made it very large. */
let staging = new ArrayBuffer(2 ** 16);
const MOST_STAGING = 32 * 2 ** 20;

class Writer {
  bytes = new Uint8Array(staging);
  ints = new Int32Array(staging);
  at = 0;

  /** Gives the position of so many bytes. Earlier views of the buffer may now be stale. */
  claim(size: number): number {
    const start = this.at;
    this.at += aligned(size);
    if (this.at > this.bytes.length) {
      const larger = new Uint8Array(2 * this.at);
      larger.set(this.bytes);
      [this.bytes, this.ints] = [larger, new Int32Array(larger.buffer)];
      if (larger.length <= MOST_STAGING) staging = larger.buffer;
    }
    return start;
  }

  int(value: number): void {
    const at = this.claim(4);
    this.ints[at >> 2] = value;
  }

  slice(
    { buffer, byteOffset, BYTES_PER_ELEMENT: width }: NumberArray | BigInt64Array,
    from: number,
    to: number,
  ): void {
    const at = this.claim((to - from) * width);
    this.bytes.set(new Uint8Array(buffer, byteOffset + from * width, (to - from) * width), at);
  }

  /** Offsets, counted again from the first. */
  offsets(offsets: Int32Array, from: number, to: number): void {
    let at = this.claim(4 * (to - from + 1)) >> 2;
    for (let row = from; row <= to; row++) this.ints[at++] = offsets[row] - offsets[from];
  }

  validity(validity: Validity, from: number, to: number): void {
    this.int(Number(validity !== null));
    if (validity === null) return;
    const size = (to - from + 7) >> 3;
    const [at, first, shift] = [this.claim(size), from >> 3, from & 7];
    const { bytes } = this;
    for (let i = 0; i < size; i++)
      bytes[at + i] = (validity[first + i] | ((validity[first + i + 1] ?? 0) << 8)) >> shift;
  }
}

type Encoder = (from: number, to: number) => void;

/** Each run gets a dictionary of just its own values. */
function textEncoder({ codes, dictionary, length }: BytesColumn, out: Writer): Encoder {
  const { offsets } = dictionary;
  /** Numbers go on rising from run to run, so that the table never needs clearing. */
  const numbers = zeros(Int32Array, entryCount(dictionary));
  const used = unfilled(Int32Array, Math.min(length, numbers.length));
  let last = 0;
  return (from, to) => {
    const first = last + 1;
    let [at, size] = [out.claim(4 * (to - from)) >> 2, 0];
    const { ints } = out;
    for (let row = from; row < to; row++) {
      const code = codes[row];
      if (numbers[code] < first) {
        used[(numbers[code] = ++last) - first] = code;
        size += offsets[code + 1] - offsets[code];
      }
      ints[at++] = numbers[code] - first;
    }
    const count = last + 1 - first;
    out.int(count);
    out.int(Number(dictionary.distinct));
    const [ends, text] = [out.claim(4 * (count + 2)) >> 2, out.claim(size)];
    let filled = (out.ints[ends] = out.ints[ends + 1] = 0);
    for (let i = 0; i < count; i++)
      out.ints[ends + i + 1] = filled += offsets[used[i] + 1] - offsets[used[i]];
    copyEntries(dictionary, used.subarray(0, count), out.bytes, text);
  };
}

/** Each run gets the elements that its rows use, once each. */
function viewEncoder({ starts, ends, elements }: ListView, out: Writer): Encoder {
  return (from, to) => {
    const run = trimSpans({
      starts: starts.subarray(from, to),
      ends: ends.subarray(from, to),
      elements,
    });
    out.int(run.elements.length);
    out.slice(run.starts, 0, to - from);
    out.slice(run.ends, 0, to - from);
    encoderOf(run.elements, out)(0, run.elements.length);
  };
}

function valueEncoder(column: ColumnData, out: Writer): Encoder {
  switch (column.layout) {
    case 'number':
      return (from, to) => out.slice(column.values, from, to);
    case 'long':
    case 'decimal': {
      const { type, values } = column;
      const kind = WHOLE_ARRAYS.findIndex((Class) => values instanceof Class);
      const entries = values instanceof BigInt64Array ? wideEntries(type) : 1;
      return (from, to) => {
        out.int(kind);
        out.slice(values, entries * from, entries * to);
      };
    }
    case 'bytes':
      return textEncoder(column, out);
    case 'list': {
      if (isListView(column)) return viewEncoder(column, out);
      const elements = encoderOf(column.elements, out);
      return (from, to) => {
        out.int(COMPACT);
        out.offsets(column.offsets, from, to);
        elements(column.offsets[from], column.offsets[to]);
      };
    }
    case 'struct': {
      const children = column.children.map((child) => encoderOf(child, out));
      return (from, to) => children.forEach((child) => child(from, to));
    }
    case 'vector':
      return (from, to) => {
        const { size, values, csr, sparseRows } = column;
        for (const value of [size, Number(csr !== null), Number(sparseRows !== null)])
          out.int(value);
        if (sparseRows) out.slice(sparseRows, from, to);
        if (!csr) return out.slice(values, from * size, to * size);
        out.offsets(csr.offsets, from, to);
        for (const array of [csr.indices, values])
          out.slice(array, csr.offsets[from], csr.offsets[to]);
      };
  }
}

function encoderOf(column: ColumnData, out: Writer): Encoder {
  const values = valueEncoder(column, out);
  return (from, to) => {
    out.validity(column.validity, from, to);
    values(from, to);
  };
}

/** Run `i` is the rows from `ends[i]` up to `ends[i + 1]`. One with no rows takes no bytes. */
export function pack({ columns }: Batch, ends: Int32Array): Packed {
  const out = new Writer();
  const encoders = columns.map((column) => encoderOf(column, out));
  const offsets = [0];
  for (let run = 0; run + 1 < ends.length; run++) {
    if (ends[run] < ends[run + 1]) {
      out.int(ends[run + 1] - ends[run]);
      for (const encode of encoders) encode(ends[run], ends[run + 1]);
    }
    offsets.push(out.at);
  }
  return { types: columns.map(({ type }) => type), offsets, bytes: out.bytes.slice(0, out.at) };
}

class Reader {
  readonly #buffer: ArrayBufferLike;
  readonly #ints: Int32Array;
  at: number;

  constructor({ buffer, byteOffset }: Uint8Array) {
    [this.#buffer, this.#ints, this.at] = [
      buffer,
      new Int32Array(buffer, 0, buffer.byteLength >> 2),
      byteOffset,
    ];
  }

  int(): number {
    return this.#ints[((this.at += 8) >> 2) - 2];
  }

  array<T>(Class: ArrayClass<T>, length: number): T {
    const array = new Class(this.#buffer, this.at, length);
    this.at += aligned(length * Class.BYTES_PER_ELEMENT);
    return array;
  }
}

type Decoder = (length: number, validity: Validity) => ColumnData;

function valueDecoder(type: DataType, read: Reader): Decoder {
  if (hasNumberLayout(type)) {
    const Class = allocate(type, 0).constructor as ArrayClass<NumberArray>;
    return (length, validity) => numberColumn(type, read.array(Class, length), validity);
  }
  if (isWholeType(type)) {
    return (length, validity) => {
      const Class = WHOLE_ARRAYS[read.int()];
      const entries = Class === BigInt64Array ? wideEntries(type) : 1;
      return wholeColumn(type, read.array<WholeArray>(Class, entries * length), validity);
    };
  }
  if (isArray(type) || isMap(type)) {
    const elements = decoderOf(listElementType(type), read);
    return (length, validity) => {
      const count = read.int();
      if (count !== COMPACT) {
        const starts = read.array(Int32Array, length);
        const ends = read.array(Int32Array, length);
        return { layout: 'list', type, length, validity, starts, ends, elements: elements(count) };
      }
      const offsets = read.array(Int32Array, length + 1);
      return {
        layout: 'list',
        type,
        length,
        validity,
        offsets,
        elements: elements(offsets[length]),
      };
    };
  }
  if (isStruct(type)) {
    const children = structFields(type).map((field) => decoderOf(field.type, read));
    return (length, validity) => ({
      layout: 'struct',
      type,
      length,
      validity,
      children: children.map((child) => child(length)),
    });
  }
  if (type === 'vector') {
    return (length, validity) => {
      const [size, isSparse, isMarked] = [read.int(), read.int(), read.int()];
      const sparseRows = isMarked ? read.array(Uint8Array, length) : null;
      const offsets = isSparse ? read.array(Int32Array, length + 1) : null;
      const csr = offsets && { offsets, indices: read.array(Int32Array, offsets[length]) };
      const values = read.array(Float64Array, offsets ? offsets[length] : length * size);
      return { ...denseVectorColumn(length, size, values, validity), csr, sparseRows };
    };
  }
  return (length, validity) => {
    const [codes, count, distinct] = [read.array(Int32Array, length), read.int(), read.int() === 1];
    const offsets = read.array(Int32Array, count + 2).subarray(0, Math.max(count, 1) + 1);
    return bytesColumn(
      type,
      codes,
      { offsets, bytes: read.array(Uint8Array, offsets[count]), distinct },
      validity,
    );
  };
}

function decoderOf(type: DataType, read: Reader): (length: number) => ColumnData {
  const values = valueDecoder(type, read);
  return (length) => values(length, read.int() ? read.array(Uint8Array, (length + 7) >> 3) : null);
}

/** Each run as views of the bytes, or nothing if it has no rows. */
export function unpack({ types, offsets, bytes }: Packed): (Batch | undefined)[] {
  const read = new Reader(bytes);
  const decoders = types.map((type) => decoderOf(type, read));
  return offsets.slice(1).map((end, run) => {
    if (end === offsets[run]) return undefined;
    const length = read.int();
    return { length, columns: decoders.map((decode) => decode(length)) };
  });
}
