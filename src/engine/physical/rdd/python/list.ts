// What only Python's RDDs need. It loads with the other late parts.
import type { AnyProgram } from '../../../runtime/program.ts';
import type { AnyStep } from '../../../runtime/step.ts';
import type { NamedOperation, Reader } from '../operation.ts';
import { runJob, saveBytes } from './actions.ts';
import { fileReader, lineReader, readFileChunks, readLineChunks } from './files.ts';
import * as operations from './operations.ts';

export const OPERATIONS: readonly NamedOperation[] = Object.entries(operations).map(
  ([name, run]) => ({ name, run }),
);
export const READERS: readonly Reader[] = [fileReader, lineReader];
export const STEPS: readonly AnyStep[] = [readFileChunks, readLineChunks];
export const PROGRAMS: readonly AnyProgram[] = [runJob, saveBytes];
