import type { DataFrame } from '../../engine/api/dataframe.ts';
import { defineKernel } from '../../engine/functions/kernel.ts';
import { presentVectors } from '../instances.ts';
import { rescaled } from '../one-column.ts';
import type { VectorSource } from '../one-column.ts';
import { ONE_COLUMN } from '../params.ts';
import type { Declaration } from '../declaration.ts';
import { DeclaredTransformer } from '../roles/transformer.ts';

export const damp = defineKernel<VectorSource>('damp counts', ([input], { stage, name }) => {
  const vectors = presentVectors(stage, name, input);
  const values = vectors.values.slice();
  for (let at = 0; at < values.length; at++)
    if (values[at] > 1) values[at] = 1 + Math.log(values[at]);
  return { ...vectors, values };
});

/** Turns each count above 1 into 1 + ln(count), so that repeating a word adds less and less. Not in Spark. */
export class SublinearTF extends DeclaredTransformer<typeof SublinearTF.specs> {
  static readonly specs = ONE_COLUMN;
  /** @internal */
  static readonly declaration: Declaration = { kind: 'SublinearTF', sparkPackage: null };

  protected applyTo(dataset: DataFrame): DataFrame {
    return rescaled(this, dataset, damp, {});
  }
}
