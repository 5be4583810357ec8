// The ways out to the real tools. Their code is fetched when it is first needed.
import type { Tracking } from '../ops/tracking/tracking.ts';
import type { MLflowOptions } from './mlflow.ts';
import type { ExportedFiles, PySparkOptions, SavableStage } from './request.ts';

/** A PySpark script and notebook that compute the same from the same data, with that data. */
export async function toPySpark(request: PySparkOptions): Promise<ExportedFiles> {
  return (await import('./export.ts')).exportToPySpark(request);
}

/** A fitted model or pipeline as the folder that Spark's `load` opens. `ml.load` opens Spark's. */
export async function toSparkML(model: SavableStage): Promise<ExportedFiles> {
  return (await import('./spark-ml/write.ts')).exportToSparkML(model);
}

/** Runs with their metrics and artifacts, and a script that loads them into MLflow. */
export async function toMLflow(
  spark: { readonly tracking: Tracking },
  options: MLflowOptions = {},
): Promise<ExportedFiles> {
  return (await import('./mlflow.ts')).exportToMLflow(spark.tracking, options);
}
