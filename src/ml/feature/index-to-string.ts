import { PercikError } from '../../common/errors.ts';
import { columnOf } from '../../engine/columns/build.ts';
import type { NumberColumn } from '../../engine/columns/column.ts';
import { take } from '../../engine/columns/take.ts';
import { isValid } from '../../engine/columns/validity.ts';
import type { DataFrame } from '../../engine/api/dataframe.ts';
import { defineKernel } from '../../engine/functions/kernel.ts';
import { derived } from '../one-column.ts';
import { ONE_COLUMN, texts } from '../params.ts';
import { marksOf } from '../schema.ts';
import type { Declaration } from '../declaration.ts';
import { DeclaredTransformer } from '../roles/transformer.ts';

const PARAMS = {
  ...ONE_COLUMN,
  labels: texts(undefined, 'What each index stands for; by default, what its StringIndexer found.'),
};

export const toLabels = defineKernel<{ name: string; labels: readonly string[] }, NumberColumn>(
  'label',
  ([{ values, validity }], { name, labels }) => {
    const rows = Int32Array.from(values, (index, row) => {
      if (!isValid(validity, row)) return labels.length;
      if (index >= 0 && index < labels.length) return index;
      throw new PercikError(
        'UNSEEN_LABEL',
        `IndexToString has ${labels.length} labels, but the column "${name}" holds ${index}. Give the labels of the indexer that made it.`,
      );
    });
    return take(columnOf('string', [...labels, null]), rows);
  },
);

/** Undoes a StringIndexer. */
export class IndexToString extends DeclaredTransformer<typeof IndexToString.specs> {
  static readonly specs = PARAMS;
  /** @internal */
  static readonly declaration: Declaration = { kind: 'IndexToString', sparkPackage: 'ml.feature' };

  protected applyTo(dataset: DataFrame): DataFrame {
    const name = this.required('inputCol');
    const labels =
      this.params.labels ?? marksOf(dataset.field(name)).categories ?? this.required('labels');
    return derived(this, dataset, 'numbers', (indices) =>
      toLabels([indices], { type: 'string', data: { name, labels } }),
    );
  }
}
