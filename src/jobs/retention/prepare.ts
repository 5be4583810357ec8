import { functions as F, ml, PercikError } from '../../index.ts';
import type { Column, DataFrame, DataType, JobOptions } from '../../index.ts';
import { kindOf, taggedNames } from '../columns.ts';
import type { Derived, RetentionSettings } from './survey.ts';

export interface Feature {
  readonly name: string;
  /** For text: the category that each index stands for. */
  readonly categories?: readonly string[];
}

export interface Preparation {
  readonly classes: readonly string[];
  readonly features: readonly Feature[];
  /** The column of each feature. */
  readonly columns: readonly string[];
  /** Gives `label`, those columns, and those together as `features`. */
  apply(rows: DataFrame, alsoKept?: readonly Column[]): DataFrame;
}

function derivedName(item: Derived): string {
  return item.kind === 'ratio' ? `${item.of} / ${item.to}` : `${item.of} > ${item.above}`;
}

/** Every step that learns from data learns from the training rows alone. */
export async function fitPreparation(
  train: DataFrame,
  classes: readonly string[],
  { label, features, derived }: RetentionSettings,
  options: JobOptions,
): Promise<Preparation> {
  if (features.length + derived.length === 0) {
    throw new PercikError(
      'INVALID_ARGUMENT',
      'No feature is chosen, so there is nothing to predict from. Tick at least one column.',
    );
  }
  const inputs = [
    ...new Set([
      ...features,
      ...derived.flatMap((item) => (item.kind === 'ratio' ? [item.of, item.to] : item.of)),
    ]),
  ];
  const typeOf = (name: string): DataType => train.select(train.col(name)).schema[0].type;
  const isText = (name: string): boolean => kindOf(typeOf(name)) === 'text';
  const [texts, numbers] = [inputs.filter(isText), inputs.filter((name) => !isText(name))];
  // Columns of our own naming cannot collide with the user's, which are dropped here.
  const [raw, filled] = ['raw', 'filled']
    .map((prefix) => taggedNames(prefix, inputs))
    .map((own) => (name: string) => own[inputs.indexOf(name)]);
  const cleaned = (rows: DataFrame, alsoKept: readonly Column[] = []): DataFrame => {
    const clean = (name: string): Column => {
      if (isText(name)) return F.coalesce(rows.col(name), F.lit('Unknown'));
      const number = rows.col(name).cast('double');
      const mayBeInfinite = ['float', 'double'].includes(typeOf(name));
      return mayBeInfinite ? F.when(F.abs(number).lt(Infinity), number) : number;
    };
    const text = rows.col(label).cast('string');
    const index = classes
      .slice(1)
      .reduce((cases, name, i) => cases.when(text.eq(name), i + 1), F.when(text.eq(classes[0]), 0));
    return rows.select(
      index.alias('label', { metadata: { categories: classes } }),
      inputs.map((name) => clean(name).alias(raw(name))),
      alsoKept,
    );
  };

  const columnsOf = (names: string[]): { inputCols: string[]; outputCols: string[] } => ({
    inputCols: names.map(raw),
    outputCols: names.map(filled),
  });
  const stages = [
    ...(numbers.length > 0 ? [new ml.Imputer(columnsOf(numbers))] : []),
    ...(texts.length > 0
      ? [new ml.StringIndexer({ ...columnsOf(texts), handleInvalid: 'keep' })]
      : []),
  ];
  const model = await new ml.Pipeline({ stages }).fit(cleaned(train), options);
  const labelsOf = (name: string): readonly string[] =>
    (model.stages.at(-1) as ml.StringIndexerModel).labelsArray[texts.indexOf(name)];

  const derive = (item: Derived): Column => {
    const value = F.col(filled(item.of));
    return item.kind === 'flag'
      ? value.gt(item.above).cast('double')
      : F.coalesce(value.div(F.col(filled(item.to))), F.lit(0));
  };
  const derivedColumns = taggedNames('derived', derived.map(derivedName));
  const columns = [...features.map(filled), ...derivedColumns];
  const assembler = new ml.VectorAssembler({ inputCols: columns, outputCol: 'features' });
  return {
    classes,
    columns,
    features: [
      ...features.map((name) => (isText(name) ? { name, categories: labelsOf(name) } : { name })),
      ...derived.map((item) => ({ name: derivedName(item) })),
    ],
    apply: (rows, alsoKept) =>
      assembler.transform(
        model
          .transform(cleaned(rows, alsoKept))
          .withColumns(
            Object.fromEntries(derived.map((item, i) => [derivedColumns[i], derive(item)])),
          ),
      ),
  };
}
