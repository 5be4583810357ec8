// The rarer functions, stages and RDD operations, which are built apart from the rest so that a first visit is small.
// Like the other extras, this installs itself when it is loaded.
import { installFunctions } from '../engine/expressions/definitions.ts';
import { FILE_FUNCTIONS } from '../engine/formats/input-file-name.ts';
import { LATE_FUNCTIONS } from '../engine/functions/late-list.ts';
import { operations, readers } from '../engine/physical/rdd/operation.ts';
import { RDD_OPERATIONS } from '../engine/physical/rdd/operations/list.ts';
import * as python from '../engine/physical/rdd/python/list.ts';
import { loadedExtras } from '../engine/runtime/extras/extras.ts';
import { programs } from '../engine/runtime/program.ts';
import { steps } from '../engine/runtime/step.ts';
import { LATE_ML_KERNELS, LATE_ML_PROGRAMS, LATE_ML_STEPS } from '../ml/late-list.ts';

installFunctions([...LATE_FUNCTIONS, ...FILE_FUNCTIONS, ...LATE_ML_KERNELS]);
operations.install(RDD_OPERATIONS);
steps.install(LATE_ML_STEPS);
programs.install(LATE_ML_PROGRAMS);
operations.install(python.OPERATIONS);
readers.install(python.READERS);
steps.install(python.STEPS);
programs.install(python.PROGRAMS);

loadedExtras().late = true;
