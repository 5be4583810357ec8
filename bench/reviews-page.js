import { functions as F, ml, Percik } from '../src/index.ts';
import { sentimentJob } from '../src/jobs/sentiment/index.ts';
import { cleaningOf } from '../src/jobs/sentiment/presets.ts';
import { countingStages, weightingStages, wordStages } from '../src/jobs/sentiment/stages.ts';

/** The classic preset's stages, every cleaning step included, from the file to logistic regression's score. */
export async function* timeClassicChain([file]) {
  const spark = await Percik.start();
  const started = performance.now();
  const settings = {
    ...cleaningOf('classic', 'english'),
    preset: 'classic',
    language: 'english',
    replacements: null,
  };
  const table = await spark.read.csv(file);
  const reviews = table
    .filter('Score != 3')
    .select(F.col('Text').alias('text'), F.col('Score').gt(3).cast('double').alias('label'))
    .dropna();
  const counter = new ml.PipelineModel([...wordStages(settings), ...countingStages(settings)]);
  const [train, test] = reviews
    .randomSplit([0.7, 0.3], 42)
    .map((part) => counter.transform(part).select('label', 'counts'));
  const stages = [
    ...weightingStages(settings),
    new ml.LogisticRegression({ maxIter: 10, regParam: 0.01 }),
  ];
  const model = await new ml.Pipeline({ stages }).fit(train.cache());
  await new ml.MulticlassClassificationEvaluator().evaluate(model.transform(test));
  yield { millis: performance.now() - started };
}

/** Logistic regression's weighted F1 and the job's time, for each seed. */
export async function* scorePreset([file], preset, seeds) {
  const spark = await Percik.start();
  const table = await spark.read.csv(file);
  const runs = [];
  for (const seed of seeds) {
    const { survey, settings } = await sentimentJob.survey(table, { text: 'Text', preset, seed });
    const started = performance.now();
    const { models } = await sentimentJob.run(table, survey, settings, { spark, folder: '/runs' });
    runs.push({ f1: models[0].f1, millis: performance.now() - started });
  }
  const mean = (name) => runs.reduce((sum, run) => sum + run[name], 0) / runs.length;
  yield { work: `Sentiment, ${preset}: mean F1 ${mean('f1').toFixed(4)}`, millis: mean('millis') };
}
