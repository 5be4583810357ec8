// The retention job, as a user of the package would write it.
import { functions as F, ml, Percik } from 'percik';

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
document.title = `AUC ${await new ml.BinaryClassificationEvaluator().evaluate(scored)}`;
