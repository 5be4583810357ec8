import type { AnyStep } from '../../runtime/step.ts';
import type { AnyProgram } from '../../runtime/program.ts';
import {
  collect,
  count,
  countItems,
  countPartitions,
  encodeLines,
  head,
  reduce,
  reduceItems,
  sampleShapes,
  saveAsTextFile,
  take,
} from './actions.ts';
import {
  TRANSFORMS,
  addSortKeys,
  dealByKey,
  dealByRange,
  groupKeys,
  joinKeys,
  joinPiles,
  readTextItems,
  reduceKeys,
  rowItems,
  sampleKeys,
  sortPairs,
} from './steps.ts';
import { toBatch, witnesses } from './to-table.ts';

export const RDD_STEPS: readonly AnyStep[] = [
  head,
  countItems,
  reduceItems,
  encodeLines,
  readTextItems,
  rowItems,
  reduceKeys,
  groupKeys,
  joinKeys,
  dealByKey,
  joinPiles,
  addSortKeys,
  sampleKeys,
  dealByRange,
  sortPairs,
  toBatch,
  witnesses,
  ...Object.values(TRANSFORMS),
];

export const RDD_PROGRAMS: readonly AnyProgram[] = [
  collect,
  count,
  countPartitions,
  take,
  reduce,
  sampleShapes,
  saveAsTextFile,
];
