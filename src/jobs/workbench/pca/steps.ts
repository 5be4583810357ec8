import { functions as F, ml } from '../../../index.ts';
import type { DataFrame } from '../../../index.ts';
import type { StepContext } from '../../steps.ts';
import { assemblerOf, countLeft, featureNames, featureStages } from '../features.ts';
import { freeName } from '../../columns.ts';
import { withAnswers } from '../names.ts';
import { savedModel, stageOf, withoutLastStage } from '../saved-models.ts';
import type { Answers, ToolSettings } from '../tool.ts';

export type PcaParams = { readonly k: number; readonly standardize: boolean };

interface Projection {
  readonly model: ml.PipelineModel;
  readonly pca: ml.PCAModel;
  readonly count: number;
  readonly names: readonly string[];
  readonly shares: readonly number[];
  readonly componentNames: readonly string[];
  readonly components: DataFrame;
  readonly scored: DataFrame;
  readonly answers: Answers;
  readonly result: DataFrame;
}

export async function projectRows({
  spark,
  table,
  settings,
  progress,
  quietly,
  keep,
  show,
}: StepContext<ToolSettings<PcaParams>>): Promise<Projection> {
  /**
   * Join the chosen columns into a vector for each row, and standardize it if you wish.
   *
   * If a saved model is chosen, its stages are used, and nothing is fitted.
   */
  const saved = await savedModel(spark, settings.model, quietly);
  const assembling = saved
    ? withoutLastStage(saved)
    : await new ml.Pipeline({ stages: featureStages(table, settings) }).fit(table, quietly);
  const featuresCol = assemblerOf(assembling).getOutputCol() as string;
  const vectors = keep(assembling.transform(table));
  const count = await countLeft(vectors, quietly);
  const { k, standardize } = settings.params;
  const scaledCol = freeName(table.columns, '_scaled');
  const scaler = new ml.StandardScaler({ inputCol: featuresCol, outputCol: scaledCol });
  const scaling = standardize && !saved ? await scaler.fit(vectors, quietly) : undefined;
  const prepared = scaling ? scaling.transform(vectors) : vectors;
  const inputCol = scaling ? scaledCol : featuresCol;
  show(() => prepared.select(inputCol).limit(5));

  /** Find the principal components, and the share of the variance that each explains. */
  const outputCol = freeName(table.columns, '_projection');
  const pca = saved
    ? stageOf<ml.PCAModel>(saved, 'PCAModel')
    : await new ml.PCA({ k, inputCol, outputCol }).fit(
        prepared,
        progress('Finding the components'),
      );
  const shares = Array.from(pca.explainedVariance.toArray());
  const componentNames = shares.map((_, i) => `PC${i + 1}`);
  show(({ chart }) =>
    chart.bar(shares.map((share, i) => ({ component: componentNames[i], share }))),
  );

  /** See how much each column weighs in each component. */
  const names = await featureNames(assembling, vectors, quietly);
  const components = spark.createDataFrame(
    pca.pc.toArray().map((weights, j) => [names[j], ...weights]),
    ['column string', ...componentNames.map((name) => `${name} double`)].join(', '),
  );
  show(() => components);

  /** Project each row on the components. */
  const scored = keep(pca.transform(prepared));
  const answers = Object.fromEntries(
    componentNames.map((name, i) => [name, `${pca.getOutputCol()}[${i}]`]),
  );
  const result = withAnswers(table, scored, answers);
  show(({ chart }) =>
    chart.scatter(
      scored.select(F.expr(answers.PC1).alias('PC1'), F.expr(answers.PC2 ?? '0').alias('PC2')),
    ),
  );
  show(() => result);

  return {
    model: new ml.PipelineModel([...assembling.stages, ...(scaling ? [scaling] : []), pca]),
    pca,
    count,
    names,
    shares,
    componentNames,
    components,
    scored,
    answers,
    result,
  };
}
