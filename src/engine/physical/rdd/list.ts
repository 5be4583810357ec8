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
  dealItems,
  joinItems,
  joinPiles,
  mapItems,
  readTextItems,
  readWholeTexts,
  rowItems,
} from './steps.ts';
import { toBatch, witnesses } from './to-table.ts';

export const RDD_STEPS: readonly AnyStep[] = [
  countItems,
  dealItems,
  encodeLines,
  head,
  joinItems,
  joinPiles,
  mapItems,
  readTextItems,
  readWholeTexts,
  rowItems,
  toBatch,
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
