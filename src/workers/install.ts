import { installFunctions } from '../engine/expressions/definitions.ts';
import { encoders } from '../engine/formats/encoder.ts';
import { ENCODERS, FORMAT_PROGRAMS, FORMAT_STEPS, FORMATS } from '../engine/formats/list.ts';
import { formats } from '../engine/formats/source.ts';
import { FUNCTIONS } from '../engine/functions/list.ts';
import { QUERY_PROGRAMS } from '../engine/physical/list.ts';
import { RDD_PROGRAMS, RDD_STEPS } from '../engine/physical/rdd/list.ts';
import { QUERY_STEPS } from '../engine/physical/steps.ts';
import { WRITE_PROGRAMS, WRITE_STEPS } from '../engine/physical/write/list.ts';
import { programs } from '../engine/runtime/program.ts';
import { steps } from '../engine/runtime/step.ts';
import { ML_KERNELS } from '../ml/kernels.ts';
import { ML_PROGRAMS, ML_STEPS } from '../ml/list.ts';
import { drawBatch } from '../ops/simulation/simulate.ts';

/** Makes what travels by name known to this thread: a client, the driver or an executor. The rest is in late.ts. */
export function install(): void {
  installFunctions([...FUNCTIONS, ...ML_KERNELS]);
  formats.install(FORMATS);
  encoders.install(ENCODERS);
  steps.install([...QUERY_STEPS, ...FORMAT_STEPS, ...WRITE_STEPS, ...RDD_STEPS, ...ML_STEPS]);
  programs.install([
    ...QUERY_PROGRAMS,
    ...FORMAT_PROGRAMS,
    ...WRITE_PROGRAMS,
    ...RDD_PROGRAMS,
    ...ML_PROGRAMS,
    drawBatch,
  ]);
}
