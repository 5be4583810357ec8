import { PercikError } from '../../common/errors.ts';
import type { JobOptions } from '../../common/job-options.ts';
import { columnOf } from '../../engine/columns/build.ts';
import { valuesOf } from '../../engine/columns/read.ts';
import type { Column } from '../../engine/expressions/column.ts';
import type { DataFrame } from '../../engine/api/dataframe.ts';
import { defineKernel } from '../../engine/functions/kernel.ts';
import { oncePerValue } from '../../engine/expressions/evaluators.ts';
import { isNumeric } from '../../engine/types/data-type.ts';
import { compareValues } from '../../engine/types/values/compare.ts';
import { describeJs } from '../../engine/types/values/from-js.ts';
import { emptyData } from '../instances.ts';
import { DeclaredModel } from '../model.ts';
import { choice, MANY_COLUMNS } from '../params.ts';
import type { Values } from '../params.ts';
import { partOf } from '../progress.ts';
import { addColumn, checkNewColumns, columnPairs } from '../schema.ts';
import { modelOf } from '../declaration.ts';
import type { Declaration } from '../declaration.ts';
import { DeclaredEstimator } from '../roles/estimator.ts';

const PARAMS = {
  ...MANY_COLUMNS,
  stringOrderType: choice(
    ['frequencyDesc', 'frequencyAsc', 'alphabetDesc', 'alphabetAsc'],
    'The order of the labels. Equally frequent ones go alphabetically.',
  ),
  handleInvalid: choice(
    ['error', 'skip', 'keep'],
    'For a null or unseen label: fail, drop the row, or give one more index.',
  ),
};

interface Count {
  readonly label: string;
  readonly count: number;
}

const alphabetical = (a: Count, b: Count): number => compareValues(a.label, b.label);

const ORDERS = {
  frequencyDesc: (a: Count, b: Count) => b.count - a.count || alphabetical(a, b),
  frequencyAsc: (a: Count, b: Count) => a.count - b.count || alphabetical(a, b),
  alphabetDesc: (a: Count, b: Count) => alphabetical(b, a),
  alphabetAsc: alphabetical,
};

function labelColumn(dataset: DataFrame, name: string): Column {
  const { type } = dataset.field(name);
  if (type === 'string' || isNumeric(type)) return dataset.col(name).cast('string');
  throw new PercikError(
    'TYPE_MISMATCH',
    `StringIndexer needs text or numbers, but the column "${name}" is ${type}. Cast it to string.`,
  );
}

/** Numbers the categories of a column from 0, and marks the result as categorical. */
export class StringIndexer extends DeclaredEstimator<
  typeof StringIndexer.specs,
  StringIndexerModel
> {
  static readonly specs = PARAMS;
  /** @internal */
  static readonly declaration: Declaration = {
    kind: 'StringIndexer',
    sparkPackage: 'ml.feature',
    model: () => StringIndexerModel,
  };

  protected async train(dataset: DataFrame, options?: JobOptions): Promise<StringIndexerModel> {
    const { params, kind } = this;
    const pairs = columnPairs(kind, params);
    const inputs = pairs.map(({ input }) => labelColumn(dataset, input).alias('label'));
    checkNewColumns(
      kind,
      dataset,
      pairs.map(({ output }) => output),
    );
    const labelsArray: string[][] = [];
    for (const [i, input] of inputs.entries()) {
      const rows = await dataset
        .groupBy(input)
        .count()
        .collect(partOf(options, i, inputs.length));
      if (rows.length === 0) throw emptyData(kind);
      const counts = rows.filter(({ label }) => label !== null) as unknown as Count[];
      labelsArray.push(counts.sort(ORDERS[params.stringOrderType]).map(({ label }) => label));
    }
    return this.fitted(labelsArray);
  }
}

interface Indexing {
  readonly name: string;
  readonly labels: readonly string[];
  readonly handleInvalid: Values<typeof PARAMS>['handleInvalid'];
}

export const indexLabels = defineKernel<Indexing>(
  'index',
  (inputs, { name, labels, handleInvalid }) => {
    const indices = new Map<unknown, number>(labels.map((label, index) => [label, index]));
    const invalid = (label: unknown): number | null => {
      if (handleInvalid !== 'error') return handleInvalid === 'keep' ? labels.length : null;
      const found =
        label === null ? 'a null' : `${describeJs(label)}, which it did not see in fitting,`;
      throw new PercikError(
        label === null ? 'NULL_FEATURE' : 'UNSEEN_LABEL',
        `StringIndexer found ${found} in the column "${name}". Set handleInvalid to "keep" or "skip", or clean the column first.`,
      );
    };
    return oncePerValue(inputs, inputs[0].length, ([texts]) =>
      columnOf(
        'double',
        valuesOf(texts).map((label) => indices.get(label) ?? invalid(label)),
      ),
    );
  },
);

export class StringIndexerModel extends DeclaredModel<typeof StringIndexer.specs> {
  /** @internal */
  static readonly declaration = modelOf(StringIndexer, 'StringIndexerModel');
  /** @internal */
  declare readonly state: string[][];

  /** For each input column, the label that each index stands for. */
  get labelsArray(): readonly (readonly string[])[] {
    return this.state;
  }

  /** Those of the first input column. */
  get labels(): readonly string[] {
    return this.labelsArray[0];
  }

  /** Like Spark, it passes over an absent column, so that a pipeline can score unlabelled rows. */
  protected applyTo(dataset: DataFrame): DataFrame {
    const { handleInvalid } = this.params;
    return columnPairs(this.kind, this.params).reduce((current, { input, output }, i) => {
      if (!current.hasColumn(input)) return current;
      const labels = this.labelsArray[i];
      const data = { name: input, labels, handleInvalid };
      const index = indexLabels([labelColumn(current, input)], {
        type: 'double',
        nullable: handleInvalid === 'skip',
        data,
      });
      const categories = handleInvalid === 'keep' ? [...labels, '__unknown'] : labels;
      const indexed = addColumn(this.kind, current, output, index, { categories });
      return handleInvalid === 'skip' ? indexed.filter(indexed.col(output).isNotNull()) : indexed;
    }, dataset);
  }
}
