export { Vectors } from '../engine/values/vectors.ts';
