import { definitionOfType, numberStorage } from '../types/data-type.ts';
import type { ArrayType, DataType, DecimalType, MapType, StructType } from '../types/data-type.ts';
import type { DayTimeType } from '../types/definition.ts';
import type { NumberType } from '../types/kinds.ts';
import { zeros } from './scratch.ts';

/**
 * Arrow's validity bitmap: bit `row % 8` of byte `row >> 3` is set where the row has a value.
 * `null` means that every row has one. What a null row holds in `values` is unspecified.
 */
export type Validity = Uint8Array | null;

interface ColumnBase {
  readonly length: number;
  readonly validity: Validity;
}

export type NumberArray = Uint8Array | Int32Array | Float32Array | Float64Array;

/**
 * One JavaScript number a row. Booleans are bytes, dates are days since 1970 in an Int32Array, and
 * timestamps are microseconds since 1970 in a Float64Array.
 */
export interface NumberColumn extends ColumnBase {
  readonly layout: 'number';
  readonly type: NumberType;
  readonly values: NumberArray;
}

/** Whole numbers of less than 2^53 in size, even in null rows, and never -0. */
export type NarrowArray = Int32Array | Float64Array;

/**
 * Whole numbers. Any kind of array may hold any values that fit it, so two batches of one column may
 * differ, and no result may depend on the kind. `wholes.ts` reads them all.
 */
export type WholeArray = NarrowArray | BigInt64Array;

export interface LongColumn extends ColumnBase {
  readonly layout: 'long';
  readonly type: 'long' | DayTimeType;
  readonly values: WholeArray;
}

/** Unscaled values. A BigInt64Array has two entries a row, the low half first. */
export interface DecimalColumn extends ColumnBase {
  readonly layout: 'decimal';
  readonly type: DecimalType;
  readonly values: WholeArray;
}

export type WholeColumn = LongColumn | DecimalColumn;

/** Entry `code` is `bytes[offsets[code] .. offsets[code + 1]]`; text is UTF-8. */
export interface Dictionary {
  readonly offsets: Int32Array;
  readonly bytes: Uint8Array;
  /** No two entries are equal, so equal codes and equal values are the same thing. */
  readonly distinct: boolean;
}

/**
 * Every string column is dictionary-encoded, so moving rows moves only codes. The dictionary may
 * hold entries that no row uses, and has at least one, so that a null row's code is in range too.
 */
export interface BytesColumn extends ColumnBase {
  readonly layout: 'bytes';
  readonly type: 'string' | 'binary' | 'interval';
  readonly codes: Int32Array;
  readonly dictionary: Dictionary;
}

/** Row `row` is `elements[offsets[row] .. offsets[row + 1]]`. */
export interface CompactList extends ColumnBase {
  readonly layout: 'list';
  readonly type: ArrayType | MapType;
  readonly offsets: Int32Array;
  readonly elements: ColumnData;
}

/** Row `row` is `elements[starts[row] .. ends[row]]`, so rows may share elements, and leave some unused. */
export interface ListView extends ColumnBase {
  readonly layout: 'list';
  readonly type: ArrayType | MapType;
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  readonly elements: ColumnData;
}

/** Arrays, or maps (see maps.ts). Read either kind through `spansOf`, which copies nothing, or else through `compactList`. */
export type ListColumn = CompactList | ListView;

export interface StructColumn extends ColumnBase {
  readonly layout: 'struct';
  readonly type: StructType;
  readonly children: readonly ColumnData[];
}

/** A matrix of `length` rows by `size` columns: row-major, or compressed by rows (CSR). */
export interface VectorColumn extends ColumnBase {
  readonly layout: 'vector';
  readonly type: 'vector';
  readonly size: number;
  readonly values: Float64Array;
  /** `null` for a dense block. Indices ascend within a row. */
  readonly csr: { readonly offsets: Int32Array; readonly indices: Int32Array } | null;
  /**
   * 1 where Spark would hold the row as a SparseVector; `null` where it would hold none so. That
   * decides how a row prints and sorts, whichever way the block is stored.
   */
  readonly sparseRows: Uint8Array | null;
}

/** The values of one column in one partition. Never changed once made, so buffers are shared. */
export type ColumnData =
  | NumberColumn
  | LongColumn
  | DecimalColumn
  | BytesColumn
  | ListColumn
  | StructColumn
  | VectorColumn;

/** One partition of a table. Columns are in the order of the plan's output. */
export interface Batch {
  readonly length: number;
  readonly columns: readonly ColumnData[];
}

export function hasNumberLayout(type: DataType): type is NumberColumn['type'] {
  return definitionOfType(type).storage.layout === 'number';
}

export function allocate(type: NumberColumn['type'], length: number): NumberArray {
  return zeros<NumberArray>(numberStorage(type).array, length);
}

export function numberColumn(
  type: NumberColumn['type'],
  values: NumberArray,
  validity: Validity = null,
): NumberColumn {
  return { layout: 'number', type, length: values.length, validity, values };
}

export function longColumn(values: WholeArray, validity: Validity = null): LongColumn {
  return { layout: 'long', type: 'long', length: values.length, validity, values };
}

export function bytesColumn(
  type: BytesColumn['type'],
  codes: Int32Array,
  dictionary: Dictionary,
  validity: Validity = null,
): BytesColumn {
  return { layout: 'bytes', type, length: codes.length, validity, codes, dictionary };
}

export function denseVectorColumn(
  length: number,
  size: number,
  values: Float64Array,
  validity: Validity = null,
): VectorColumn {
  return {
    layout: 'vector',
    type: 'vector',
    length,
    validity,
    size,
    values,
    csr: null,
    sparseRows: null,
  };
}

/** Every row of it counts as a SparseVector. */
export function sparseVectorColumn(
  size: number,
  offsets: Int32Array,
  indices: Int32Array,
  values: Float64Array,
): VectorColumn {
  const length = offsets.length - 1;
  return {
    ...denseVectorColumn(length, size, values),
    csr: { offsets, indices },
    sparseRows: new Uint8Array(length).fill(1),
  };
}
