export { binaryGradient, softmaxGradient } from './logistic';
export { findNearest, sumByNearest } from './nearest';
export { addProducts } from './products';

/** Where the module's own tables end. */
export function heapStart(): usize {
  return __heap_base;
}
