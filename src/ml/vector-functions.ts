// The functions of pyspark.ml.functions.
import { PercikError } from '../common/errors.ts';
import { sharedVectorSize } from '../engine/columns/build.ts';
import { denseVectorColumn, numberColumn } from '../engine/columns/column.ts';
import type {
  ColumnData,
  ListColumn,
  NumberColumn,
  VectorColumn,
} from '../engine/columns/column.ts';
import { compactList } from '../engine/columns/copy-lists.ts';
import { rowRange } from '../engine/columns/take.ts';
import { firstNull } from '../engine/columns/validity.ts';
import { denseValues } from '../engine/columns/vector-rows.ts';
import { ArgumentError, castTo } from '../engine/expressions/coerce.ts';
import type { Column } from '../engine/expressions/column.ts';
import type { Definition } from '../engine/expressions/definitions.ts';
import { byColumn } from '../engine/expressions/evaluators.ts';
import type { Expr } from '../engine/expressions/expr.ts';
import { constantOf, exposeAs } from '../engine/functions/define.ts';
import { isArray } from '../engine/types/data-type.ts';

function refuseNulls(caller: string, { validity, length }: ColumnData): void {
  if (firstNull(validity, length) < 0) return;
  throw new PercikError(
    'NULL_FEATURE',
    `${caller} found a null. Drop such rows first, with dropna.`,
  );
}

function arrayTypeOf(dtype: Expr): 'array<double>' | 'array<float>' {
  const name = constantOf<string>(dtype, 'dtype');
  if (name === 'float64') return 'array<double>';
  if (name === 'float32') return 'array<float>';
  throw new ArgumentError('its dtype must be "float64" or "float32".');
}

const TO_ARRAY = ['col vector', 'dtype =string'] as const;

export const vectorToArray: Definition = {
  name: 'vector to array',
  params: TO_ARRAY,
  returns: ([, dtype]) => arrayTypeOf(dtype),
  nullable: false,
  format: ([vector]) => `UDF(${vector})`,
  evaluate: byColumn<VectorColumn>(([vectors], { args }): ListColumn => {
    refuseNulls('vector_to_array', vectors);
    const { length, size } = vectors;
    const type = arrayTypeOf(args[1]);
    const values = denseValues(vectors);
    const elements =
      type === 'array<double>'
        ? numberColumn('double', values)
        : numberColumn('float', new Float32Array(values));
    const offsets = rowRange(0, length + 1).map((row) => row * size);
    return { layout: 'list', type, length, validity: null, offsets, elements };
  }),
};

const TO_VECTOR = ['col any'] as const;

export const arrayToVector: Definition = {
  name: 'array to vector',
  params: TO_VECTOR,
  coerce([array]) {
    if (isArray(array.type)) return [castTo(array, 'array<double>')];
    throw new ArgumentError(`it needs an array of numbers, but got ${array.type}.`);
  },
  returns: 'vector',
  nullable: true,
  format: ([array]) => `UDF(${array})`,
  evaluate: byColumn<ListColumn>(([lists]) => {
    const { offsets, elements, length } = compactList(lists);
    refuseNulls('array_to_vector', lists);
    refuseNulls('array_to_vector', elements);
    const size = length && offsets[1] - offsets[0];
    for (let row = 1; row < length; row++)
      if (offsets[row + 1] - offsets[row] !== size)
        sharedVectorSize([size, offsets[row + 1] - offsets[row]]);
    const values = (elements as NumberColumn).values as Float64Array;
    return denseVectorColumn(length, size, values.subarray(offsets[0], offsets[length]));
  }),
};

/** Each vector as an array of doubles, or with the `dtype` "float32" of floats. */
export function vector_to_array(
  col: Column | string,
  dtype: 'float64' | 'float32' = 'float64',
): Column {
  return exposeAs(vectorToArray.name, TO_ARRAY)(col, dtype);
}

/** Each array of numbers as a dense vector. They must all have one length. */
export function array_to_vector(col: Column | string): Column {
  return exposeAs(arrayToVector.name, TO_VECTOR)(col);
}
