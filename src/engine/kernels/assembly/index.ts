export { binaryGradient, softmaxGradient } from './logistic';

/** Where the module's own tables end. */
export function heapStart(): usize {
  return __heap_base;
}
