// `percik/score`: a saved model at work in any page or in Node, with no workers and no storage.
import { invalidArgument } from './common/arguments.ts';
import { internalError } from './common/errors.ts';
import { DataFrame } from './engine/api/dataframe.ts';
import { localSession } from './engine/api/local-session.ts';
import { installFunctions } from './engine/expressions/definitions.ts';
import { LATE_FUNCTIONS } from './engine/functions/late-list.ts';
import { FUNCTIONS } from './engine/functions/list.ts';
import { QUERY_STEPS } from './engine/physical/steps.ts';
import { steps } from './engine/runtime/step.ts';
import type { LoadExtra } from './engine/runtime/extras/extras.ts';
import { describeJs } from './engine/types/values/from-js.ts';
import type { Row } from './engine/types/values/to-js.ts';
import { fromRows } from './engine/logical/verbs/create.ts';
import { ML_KERNELS } from './ml/kernels.ts';
import { LATE_ML_KERNELS } from './ml/late-list.ts';
import { readStage } from './ml/persistence/load.ts';
import type { Transformer } from './ml/stage.ts';
import { predict } from './ops/predict.ts';

export { PercikError } from './common/errors.ts';
export type { ErrorCode } from './common/errors.ts';
export type { Cell, Row } from './engine/types/values/to-js.ts';
export type { Vector } from './engine/types/values/vectors.ts';

export interface Scorer {
  /** Each row with the model's answers before its own columns. A missing value is `null`. */
  predict(rows: readonly object[]): Promise<Row[]>;
}

const extra: LoadExtra = async (name) => {
  if (name !== 'english') throw internalError(`Scoring has no ${name} library`);
  return (await import('./engine/runtime/extras/english.ts')).library as never;
};

/** Opens a file that `model.toBlob()`, the registry or the app gave. */
export async function loadModel(
  file: Blob | ArrayBuffer | ArrayBufferView<ArrayBuffer>,
): Promise<Scorer> {
  if (!(file instanceof Blob || file instanceof ArrayBuffer || ArrayBuffer.isView(file)))
    throw invalidArgument(
      `loadModel takes a model file's bytes or a Blob, but got ${describeJs(file)}. Fetch or read the file first.`,
    );
  installFunctions([...FUNCTIONS, ...LATE_FUNCTIONS, ...ML_KERNELS, ...LATE_ML_KERNELS]);
  steps.install(QUERY_STEPS);
  const session = localSession(extra);
  const model = (await readStage(new Blob([file]), 'The file', session)) as Transformer;
  if (typeof model.transform !== 'function')
    throw invalidArgument(
      'The file holds a stage that has not been fitted. Save what its fit resolves to.',
    );
  return {
    predict: async (rows) =>
      rows?.length === 0
        ? []
        : predict(model, new DataFrame(session, fromRows(rows, undefined, Infinity))).collect(),
  };
}
