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
  positions: (model) => model.median.size,
  async secondPosition(model, rows) {
    const second = F.col('out').getItem(1);
    const [{ total }] = await model
      .transform(rows)
      .agg(F.sum(F.abs(second)).alias('total'))
      .collect();
    return total;
  },
  splits: (model) => model.getSplitsArray().flat().length,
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
  const assembler = new ml.VectorAssembler({ inputCols, outputCol: 'features' });
  const rounded = table.selectExpr(
    ...inputCols.map((name) => `floor(${name}) AS ${name}`),
    'cast(floor(x0) AS string) AS shade',
    'cast(floor(x1) AS string) AS tint',
    'cast(2 * label + if(x3 > 0, 1, 0) AS double) AS label',
  );
  return {
    dense: assembler.transform(table),
    categories: assembler.transform(rounded),
    baskets: await split(baskets, 'items'),
    documents: (await counter.fit(words)).transform(words),
  };
}

export async function* timeEstimators(files, cases, rounds) {
  const spark = await Percik.start({ executors: 2 });
  const tables = await tablesOf(spark, files);
  for (const rows of Object.values(tables)) await rows.cache().count();
  for (const { kind, table, params, figure } of cases) {
    const held = params.classifier && {
      classifier: new ml[params.classifier[0]](params.classifier[1]),
    };
    let model;
    const fit = async () => {
      model = await new ml[kind]({ ...params, ...held }).fit(tables[table]);
      return [];
    };
    const line = await race(kind, { Percik: fit }, rounds);
    yield { ...line, answer: await FIGURES[figure](model, tables[table]) };
  }
}
