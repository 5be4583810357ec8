import type { Transformer } from '../ml/stage.ts';

/** Where a classifier puts its answers, and what its classes are called. */
export interface Classes {
  readonly predictionCol: string;
  /** Absent if it gives no probabilities, as a linear SVM does not. */
  readonly probabilityCol?: string;
  readonly count: number;
  /** Absent if the model knows its classes only by number. */
  readonly labels?: readonly string[];
}

/** Stages are told by what they have, so that scoring need not load every kind. */
interface Stage extends Transformer {
  readonly kind?: string;
  readonly stages?: readonly Stage[];
  readonly bestModel?: Stage;
  readonly numClasses?: number;
  readonly labelsArray?: readonly (readonly string[])[];
  readonly params?: {
    readonly inputCol?: string;
    readonly outputCol?: string;
    readonly outputCols?: readonly string[];
    readonly labels?: readonly string[];
    readonly labelCol?: string;
    readonly predictionCol?: string;
    readonly probabilityCol?: string;
  };
}

function stagesOf(model: Stage): Stage[] {
  if (model.bestModel) return stagesOf(model.bestModel);
  return model.stages?.flatMap(stagesOf) ?? [model];
}

/** The labels that a stage turns the predictions into, or else made the training labels from. */
function labelsOf(classifier: Stage, stages: readonly Stage[]): readonly string[] | undefined {
  const { predictionCol, labelCol } = classifier.params ?? {};
  const namer = stages.find(
    ({ kind, params }) => kind === 'IndexToString' && params?.inputCol === predictionCol,
  );
  if (namer?.params?.labels) return namer.params.labels;
  return stages
    .map(({ labelsArray, params }) => {
      const outputs = params?.outputCols ?? [params?.outputCol];
      return labelsArray?.[outputs.findIndex((name) => name === labelCol)];
    })
    .findLast(Boolean);
}

/** Of a model's last classifier, if it has one. */
export function classesOf(model: Transformer): Classes | undefined {
  const stages = stagesOf(model);
  const classifier = stages.findLast(({ numClasses }) => numClasses);
  const { predictionCol, probabilityCol } = classifier?.params ?? {};
  if (!classifier?.numClasses || !predictionCol) return undefined;
  const labels = labelsOf(classifier, stages);
  return {
    predictionCol,
    probabilityCol,
    count: Math.min(classifier.numClasses, labels?.length ?? Infinity),
    labels,
  };
}
