import { PercikError } from '../../common/errors.ts';
import type { JobOptions } from '../../common/job-options.ts';
import type { Column } from '../../engine/expressions/column.ts';
import type { DataFrame } from '../../engine/api/dataframe.ts';
import * as F from '../../engine/api/functions.ts';
import { DeclaredModel } from '../model.ts';
import { choice, MANY_COLUMNS, real } from '../params.ts';
import type { Values } from '../params.ts';
import { partOf } from '../progress.ts';
import { columnPairs, inputColumn } from '../schema.ts';
import { modelOf } from '../declaration.ts';
import type { Declaration } from '../declaration.ts';
import { DeclaredEstimator } from '../roles/estimator.ts';

const PARAMS = {
  ...MANY_COLUMNS,
  strategy: choice(['mean', 'median', 'mode'], 'What takes the place of a missing value.'),
  missingValue: real(NaN, 'The value that counts as missing, besides null.'),
  relativeError: real(0.001, 'How far off the rank of the median may be.', { least: 0, most: 1 }),
};

/** Fills missing numbers with the mean, median or commonest value of the others. */
export class Imputer extends DeclaredEstimator<typeof Imputer.specs, ImputerModel> {
  static readonly specs = PARAMS;
  /** @internal */
  static readonly declaration: Declaration = {
    kind: 'Imputer',
    sparkPackage: 'ml.feature',
    model: () => ImputerModel,
  };

  protected async train(dataset: DataFrame, options?: JobOptions): Promise<ImputerModel> {
    const { params, kind } = this;
    const pairs = columnPairs(kind, params);
    const present = pairs.map(({ input }) => {
      const value = inputColumn(kind, dataset, input, 'numbers');
      return F.when(value.neq(params.missingValue).and(value.isNaN().not()), value);
    });
    const found = await (params.strategy === 'mode'
      ? modes(dataset, present, options)
      : centres(dataset, present, params, options));
    if (found.includes(null)) {
      throw new PercikError(
        'EMPTY_DATA',
        `Imputer found no values in the column "${pairs[found.indexOf(null)].input}" to take a ${params.strategy} of. ` +
          `Leave it out, or fill it with fillna.`,
      );
    }
    return this.fitted(
      Object.fromEntries(pairs.map(({ input }, i) => [input, found[i] as number])),
    );
  }
}

async function centres(
  dataset: DataFrame,
  columns: Column[],
  params: Values<typeof PARAMS>,
  options?: JobOptions,
): Promise<unknown[]> {
  const centre = (column: Column): Column =>
    params.strategy === 'mean'
      ? F.avg(column)
      : F.percentile_approx(column, 0.5, 1 / params.relativeError);
  const [row] = await dataset
    .select(columns.map((column, i) => centre(column).alias(`c${i}`)))
    .collect(options);
  return Object.values(row);
}

async function modes(
  dataset: DataFrame,
  columns: Column[],
  options?: JobOptions,
): Promise<unknown[]> {
  const found: unknown[] = [];
  for (const [i, column] of columns.entries()) {
    const counts = dataset.select(column.alias('value')).dropna().groupBy('value').count();
    const commonest = await counts
      .orderBy(F.desc('count'), 'value')
      .first(partOf(options, i, columns.length));
    found.push(commonest?.value ?? null);
  }
  return found;
}

export class ImputerModel extends DeclaredModel<typeof Imputer.specs> {
  /** @internal */
  static readonly declaration = modelOf(Imputer, 'ImputerModel');
  /** @internal */
  declare readonly state: Readonly<Record<string, number>>;

  /** The value that fills each input column. */
  get surrogates(): Readonly<Record<string, number>> {
    return this.state;
  }

  /** The result has the type of the input, so a mean that fills integers is cut to one. */
  protected applyTo(dataset: DataFrame): DataFrame {
    const filled = columnPairs(this.kind, this.params).map(({ input, output }) => {
      const value = inputColumn(this.kind, dataset, input, 'numbers');
      const isMissing = value.isNull().or(value.eq(this.params.missingValue));
      const surrogate = F.lit(this.surrogates[input]).cast(dataset.field(input).type);
      return [output, F.when(isMissing, surrogate).otherwise(dataset.col(input))] as const;
    });
    return dataset.withColumns(Object.fromEntries(filled));
  }
}
