import { Vectors } from '../../engine/types/values/vectors.ts';
import type { Vector } from '../../engine/types/values/vectors.ts';
import type { Layout } from './layout.ts';

export const doubles = (vector: Vector): Float64Array => Float64Array.from(vector.toArray());
export const vector = (values: ArrayLike<number>): Vector => Vectors.dense(Array.from(values));

/** For the many models whose data is one row. */
export function oneRow<State, Row>(
  schema: string,
  write: (state: State) => unknown[],
  read: (row: Row) => State,
): Layout<State> {
  return {
    write: (state) => ({ tables: { data: { schema, rows: [write(state)] } } }),
    read: ([[row]]) => read(row),
  };
}
