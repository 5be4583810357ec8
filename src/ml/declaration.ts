// What a stage's class says of itself, once. Loading, lineage and the exports all read it.
import type { Specs } from './params.ts';

/** Where Spark keeps a class. */
type SparkPackage =
  | 'ml'
  | 'ml.classification'
  | 'ml.clustering'
  | 'ml.evaluation'
  | 'ml.feature'
  | 'ml.fpm'
  | 'ml.recommendation'
  | 'ml.regression'
  | 'ml.tuning';

export interface Declaration {
  /** The name of the class, which a minifier would change. */
  readonly kind: string;
  /** Null for a stage that Spark lacks. */
  readonly sparkPackage: SparkPackage | null;
  /** Parameters that PySpark's constructor does not take, but its setters do. */
  readonly setOnly?: readonly string[];
  /** For an estimator: the class that `fit` gives, which its file declares later. */
  readonly model?: () => DeclaredClass;
  /** For a model: whose parameters it has. */
  readonly estimator?: DeclaredClass;
}

export interface DeclaredClass {
  new (...args: never[]): object;
  readonly declaration: Declaration;
  /** A model has its estimator's. */
  readonly specs?: Specs;
}

/** A model is in its estimator's package, and has its parameters. */
export function modelOf(estimator: DeclaredClass, kind: string): Declaration {
  return { kind, sparkPackage: estimator.declaration.sparkPackage, estimator };
}

export function specsOf({ declaration, specs }: DeclaredClass): Specs {
  return specs ?? declaration.estimator?.specs ?? {};
}
