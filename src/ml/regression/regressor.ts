import type { DataFrame } from '../../engine/api/dataframe.ts';
import type { Roles } from '../instances.ts';
import { featuresCol, labelCol, predictionCol } from '../params.ts';
import type { Values } from '../params.ts';
import { addColumn, checkNewColumns } from '../schema.ts';
import type { Scorer } from '../scorer.ts';

export const REGRESSOR_PARAMS = { featuresCol, labelCol, predictionCol };

interface Regressor {
  readonly kind: string;
  readonly params: Values<typeof REGRESSOR_PARAMS> & { readonly weightCol?: string };
}

export function regressorRoles({ kind, params }: Regressor, dataset: DataFrame): Roles {
  const { featuresCol, labelCol, weightCol, predictionCol } = params;
  checkNewColumns(kind, dataset, [predictionCol]);
  return { stage: kind, featuresCol, labelCol, weightCol };
}

export function regress(
  { kind, params }: Regressor,
  dataset: DataFrame,
  scorer: Scorer,
): DataFrame {
  return addColumn(kind, dataset, params.predictionCol, scorer.column(dataset).getItem(0));
}
