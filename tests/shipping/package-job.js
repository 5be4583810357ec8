// What a user of the package would write: the retention job, each lazy library, and functions of their own.
import { functions as F, ml, Percik } from 'percik';

async function main() {
  const spark = await Percik.start({ name: 'package' });
  const table = await spark.read.csv(await (await fetch('/customers.csv')).blob());
  await table.dropDuplicates().dropna().write.mode('overwrite').parquet('/clean');
  const [train, test] = (await spark.read.parquet('/clean')).randomSplit([0.8, 0.2], 42);
  const model = await new ml.Pipeline({
    stages: [
      new ml.StringIndexer({ inputCol: 'Retention_Status', outputCol: 'label' }),
      new ml.VectorAssembler({
        inputCols: ['Age', 'Feedback_Score', 'Products_Purchased', 'Satisfaction_Score'],
        outputCol: 'features',
      }),
      new ml.LogisticRegression(),
    ],
  }).fit(train);
  const scored = model.transform(test).filter(F.col('label').isNotNull());
  const auc = await new ml.BinaryClassificationEvaluator().evaluate(scored);

  const invoices = [];
  for (const name of ['invoices.parquet', 'invoices.feather', 'invoices.xlsx']) {
    const file = new File([await (await fetch(name)).blob()], name);
    invoices.push(await (await spark.read.load(file)).count());
  }

  const half = F.udf((id) => Number(id ?? 0) / 2, 'double');
  const halves = await spark
    .range(4)
    .select(half(F.col('id')).alias('half'))
    .toArrow();
  const squares = await spark.sparkContext
    .parallelize([1, 2, 3], 2)
    .map((x) => x * x)
    .collect();
  return { auc, invoices, halves: halves.toArray().map((row) => row.half), squares };
}

main().then(
  (found) => (document.title = JSON.stringify(found)),
  (error) => (document.title = JSON.stringify({ error: String(error) })),
);
