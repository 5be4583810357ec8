import { functions as F, ml, Percik } from '../src/index.ts';
import { race } from './timing.js';

const FIGURES = {
  accuracy: (model, rows) =>
    new ml.MulticlassClassificationEvaluator({ metricName: 'accuracy' }).evaluate(
      model.transform(rows),
    ),
  itemsets: (model) => model.freqItemsets.count(),
  logLikelihood: (model) => model.summary.logLikelihood,
  logPerplexity: (model, rows) => model.logPerplexity(rows.limit(1000)),
  trainingCost: (model) => model.summary.trainingCost,
  words: (model) => model.getVectors().count(),
};

async function tablesOf(spark, [dense, baskets, documents]) {
  const table = await spark.read.csv(dense);
  const inputCols = table.columns.slice(0, -1);
  const split = async (file, name) =>
    (await spark.read.text(file)).select(F.split('value', ' ').alias(name));
  const words = await split(documents, 'words');
  const counter = new ml.CountVectorizer({ inputCol: 'words', outputCol: 'features', minDF: 20 });
  return {
    dense: new ml.VectorAssembler({ inputCols, outputCol: 'features' }).transform(table),
    baskets: await split(baskets, 'items'),
    documents: (await counter.fit(words)).transform(words),
  };
}

export async function* timeEstimators(files, cases, rounds) {
  const spark = await Percik.start({ executors: 2 });
  const tables = await tablesOf(spark, files);
  for (const rows of Object.values(tables)) await rows.cache().count();
  for (const { kind, table, params, figure } of cases) {
    let model;
    const fit = async () => {
      model = await new ml[kind](params).fit(tables[table]);
      return [];
    };
    const line = await race(kind, { Percik: fit }, rounds);
    yield { ...line, answer: await FIGURES[figure](model, tables[table]) };
  }
}
