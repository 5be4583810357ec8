export { findBins } from './bins';
export { addSparseRows, packNonzeros } from './class-sums';
export { countClasses, descend, sumLabels } from './histograms';
export { binaryGradient, softmaxGradient } from './logistic';
export { findNearest } from './nearest';
export { drawPoisson } from './poisson';
export { addProducts } from './products';
export { cutRecords } from './records';
export { addGram, centreBlock } from './scatter';

/** Where the module's own tables end. */
export function heapStart(): usize {
  return __heap_base;
}
