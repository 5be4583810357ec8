import type { AnyProgram } from '../../runtime/program.ts';
import type { AnyStep } from '../../runtime/step.ts';
import {
  collect,
  count,
  countItems,
  countPartitions,
  encodeLines,
  head,
  reduce,
  sampleShapes,
  saveAsTextFile,
  take,
} from './actions.ts';
import {
  batchAsItem,
  dealItems,
  joinItems,
  joinPiles,
  mapItems,
  readTextItems,
  readWholeTexts,
  rowItems,
  weighPiles,
} from './steps.ts';
import { itemAsBatch, toBatch, witnesses } from './to-table.ts';

export const RDD_STEPS: readonly AnyStep[] = [
  batchAsItem,
  countItems,
  dealItems,
  encodeLines,
  head,
  itemAsBatch,
  joinItems,
  joinPiles,
  mapItems,
  readTextItems,
  readWholeTexts,
  rowItems,
  toBatch,
  weighPiles,
  witnesses,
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
