import type { DataFrame } from '../../engine/api/dataframe.ts';
import { ModelSummary } from './model-summary.ts';

export class ClusteringSummary extends ModelSummary {
  /** The cluster of each training row. */
  get cluster(): DataFrame {
    const { predictions } = this;
    return predictions.select(predictions.col(this.predictionCol));
  }
}
