import type { AnyStep } from '../../runtime/step.ts';
import type { AnyProgram } from '../../runtime/program.ts';
import {
  assignColumns,
  changeEntry,
  copyFile,
  encodeCsv,
  encodePartition,
  encodeParts,
  encodeWhole,
  writeTable,
} from './write.ts';

export const WRITE_STEPS: readonly AnyStep[] = [assignColumns, encodePartition, encodeWhole];

export const WRITE_PROGRAMS: readonly AnyProgram[] = [
  writeTable,
  changeEntry,
  encodeParts,
  copyFile,
  encodeCsv,
];
