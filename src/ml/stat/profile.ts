// A summary with extremes and norms, which can travel as the state of an aggregate.
import type { VectorColumn } from '../../engine/columns/column.ts';
import { addAt, narrow } from '../narrow.ts';
import { mergeSummaries, summarizeAll } from './summary.ts';
import type { PartSummary, Summary } from './summary.ts';

/** `least` and `most` are of the values that are not zero. */
const EXTRAS = ['nonzeros', 'least', 'most', 'sizes'] as const;
const ARRAYS = ['mean', 'spread', ...EXTRAS] as const;
const NUMBERS = ['rows', 'size', 'weight', 'squaredWeight'] as const;

type Extras = Readonly<Record<(typeof EXTRAS)[number], Float64Array>>;

export type Profile = Summary & Extras;
type PartProfile = PartSummary & Extras;

function blankExtras(size: number): Extras {
  const [nonzeros, least, most, sizes] = [0, Infinity, -Infinity, 0].map((start) =>
    new Float64Array(size).fill(start),
  );
  return { nonzeros, least, most, sizes };
}

export function profileOf(given: VectorColumn, weights?: Float64Array): PartProfile {
  const { vectors, positions } = narrow(given);
  const { values, csr, size, length } = vectors;
  const extras = blankExtras(size);
  const { nonzeros, least, most, sizes } = extras;
  for (let row = 0; row < length; row++) {
    const from = csr ? csr.offsets[row] : row * size;
    const to = csr ? csr.offsets[row + 1] : from + size;
    for (let at = from; at < to; at++) {
      const value = values[at];
      if (value === 0) continue;
      const j = csr ? csr.indices[at] : at - from;
      nonzeros[j]++;
      sizes[j] += Math.abs(value) * (weights ? weights[row] : 1);
      if (value < least[j]) least[j] = value;
      if (value > most[j]) most[j] = value;
    }
  }
  return { ...summarizeAll(vectors, weights), ...extras, size: given.size, positions };
}

export function mergeProfiles(stage: string, parts: readonly PartProfile[]): Profile {
  const summary = mergeSummaries(stage, parts);
  const all = blankExtras(summary.size);
  for (const { positions, nonzeros, least, most, sizes } of parts) {
    addAt(all.nonzeros, positions, nonzeros);
    addAt(all.sizes, positions, sizes);
    positions.forEach((j, own) => {
      all.least[j] = Math.min(all.least[j], least[own]);
      all.most[j] = Math.max(all.most[j], most[own]);
    });
  }
  return { ...summary, ...all };
}

export function profileToBytes(profile: PartProfile): Uint8Array {
  const { length } = profile.positions;
  const flat = new Float64Array(NUMBERS.length + (ARRAYS.length + 1) * length);
  flat.set(NUMBERS.map((name) => profile[name]));
  [profile.positions, ...ARRAYS.map((name) => profile[name])].forEach((array, i) =>
    flat.set(array.subarray(0, length), NUMBERS.length + i * length),
  );
  return new Uint8Array(flat.buffer);
}

export function profileFromBytes(bytes: Uint8Array): PartProfile {
  const flat = new Float64Array(bytes.slice().buffer);
  const length = (flat.length - NUMBERS.length) / (ARRAYS.length + 1);
  const arrayAt = (i: number): Float64Array =>
    flat.subarray(NUMBERS.length + i * length).subarray(0, length);
  return {
    positions: Int32Array.from(arrayAt(0)),
    ...Object.fromEntries([
      ...NUMBERS.map((name, i) => [name, flat[i]]),
      ...ARRAYS.map((name, i) => [name, arrayAt(i + 1)]),
    ]),
  } as PartProfile;
}
