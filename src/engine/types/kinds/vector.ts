import { simpleKind } from '../definition.ts';
import type { VectorValue } from '../values/value.ts';
import { formatVector, Vector } from '../values/vectors.ts';

export const vectorKind = simpleKind({
  type: 'vector',
  sqlName: 'vector',
  family: 'nested',
  storage: { layout: 'vector' },
  fromJs: (value) => (value instanceof Vector ? { ...value } : null),
  toJs: (value: VectorValue) => new Vector(value),
  format: formatVector,
});
