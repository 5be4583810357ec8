// A module of its own, for the stages that load on first use.

export { applyLogistic, multiply, scaleByLogisticSlope, squaredLengths } from './matrices';
export { addProducts } from './products';
export { learnSentence } from './skip-gram';
export { inferTopics } from './topics';

/** Where the module's own tables end. */
export function heapStart(): usize {
  return __heap_base;
}
