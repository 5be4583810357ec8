// The third and fourth moments, by Pébay's one-pass updates.
import { columnOf } from '../../columns/build.ts';
import { denseVectorColumn } from '../../columns/column.ts';
import type { NumberColumn, VectorColumn } from '../../columns/column.ts';
import { isValid } from '../../columns/validity.ts';
import type { Aggregator } from '../../expressions/definitions.ts';
import { define, family } from '../define.ts';

/** A group's state: its count, its mean, and the sums of its centred values to three powers. */
const [N, MEAN, M2, M3, M4, WIDTH] = [0, 1, 2, 3, 4, 5];

function addValue(state: Float64Array, at: number, value: number): void {
  const gap = value - state[at + MEAN];
  const shift = gap / ++state[at + N];
  const gap2 = gap * gap;
  const shift2 = shift * shift;
  state[at + MEAN] += shift;
  const m2 = (state[at + M2] += gap * (gap - shift));
  const m3 = (state[at + M3] = state[at + M3] - 3 * shift * m2 + gap * (gap2 - shift2));
  state[at + M4] =
    state[at + M4] - 4 * shift * m3 - 6 * shift2 * m2 + gap * (gap * gap2 - shift * shift2);
}

function addState(own: Float64Array, other: Float64Array): void {
  const a = own[N];
  const b = other[N];
  if (b === 0) return;
  const gap = other[MEAN] - own[MEAN];
  const shift = gap / (a + b);
  own[M4] =
    own[M4] +
    other[M4] +
    shift * shift * shift * gap * a * b * (a * a - a * b + b * b) +
    6 * shift * shift * (a * a * other[M2] + b * b * own[M2]) +
    4 * shift * (a * other[M3] - b * own[M3]);
  own[M3] =
    own[M3] +
    other[M3] +
    shift * shift * gap * a * b * (a - b) +
    3 * shift * (a * other[M2] - b * own[M2]);
  own[M2] = own[M2] + other[M2] + gap * shift * a * b;
  own[MEAN] += shift * b;
  own[N] += b;
}

function stateAt(states: Float64Array, index: number): Float64Array {
  return states.subarray(index * WIDTH, (index + 1) * WIDTH);
}

function ofShape(finish: (state: Float64Array) => number): Aggregator {
  return {
    partial([input], { ids, count }) {
      const { values, validity } = input as NumberColumn;
      const states = new Float64Array(count * WIDTH);
      for (let row = 0; row < ids.length; row++)
        if (isValid(validity, row)) addValue(states, ids[row] * WIDTH, values[row]);
      return denseVectorColumn(count, WIDTH, states);
    },
    combine(parts, { ids, count }) {
      const states = new Float64Array(count * WIDTH);
      const values = (parts as VectorColumn).values;
      ids.forEach((id, row) => addState(stateAt(states, id), stateAt(values, row)));
      return denseVectorColumn(count, WIDTH, states);
    },
    finish(states) {
      const results = Array.from({ length: states.length }, (_, id) => {
        const state = stateAt((states as VectorColumn).values, id);
        return state[M2] === 0 ? null : finish(state);
      });
      return columnOf('double', results);
    },
  };
}

export const skewness = define({
  name: 'skewness',
  doc: 'How far the values lean to the high side; null if they are all equal.',
  params: ['col double'],
  nullable: true,
  aggregate: ofShape(
    (state) => (Math.sqrt(state[N]) * state[M3]) / Math.sqrt(state[M2] * state[M2] * state[M2]),
  ),
});

export const kurtosis = define({
  name: 'kurtosis',
  doc: 'How much heavier the tails are than those of a normal curve; null if the values are all equal.',
  params: ['col double'],
  nullable: true,
  aggregate: ofShape((state) => (state[N] * state[M4]) / (state[M2] * state[M2]) - 3),
});

export const SHAPE_FUNCTIONS = family(skewness, kurtosis);
