export interface VectorValue {
  readonly size: number;
  /** `null` for a dense vector. */
  readonly indices: Int32Array | null;
  readonly values: Float64Array;
}

/**
 * One cell, in the engine's units: dates are days and timestamps microseconds since 1970, longs and
 * unscaled decimals are bigints, a struct is the array of its fields, and a map the array of its
 * entries, each a key and a value.
 */
export type Value = null | boolean | number | bigint | string | Uint8Array | VectorValue | Value[];

/** The fields by which Spark stores, and so sorts and hashes, a vector. */
export const VECTOR_AS_STRUCT =
  'struct<type:integer,size:integer,indices:array<integer>,values:array<double>>';

/** Percik has no matrix column, but Spark's models are stored with them. */
export const MATRIX_AS_STRUCT =
  'struct<type:integer,numRows:integer,numCols:integer,colPtrs:array<integer>,rowIndices:array<integer>,values:array<double>,isTransposed:boolean>';

export function vectorAsStruct({ size, indices, values }: VectorValue): Value[] {
  return indices ? [0, size, [...indices], [...values]] : [1, null, null, [...values]];
}
