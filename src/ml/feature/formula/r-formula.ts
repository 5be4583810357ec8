import { PercikError } from '../../../common/errors.ts';
import type { JobOptions } from '../../../common/job-options.ts';
import type { DataFrame } from '../../../engine/api/dataframe.ts';
import { isNumeric } from '../../../engine/types/data-type.ts';
import { modelOf } from '../../declaration.ts';
import type { Declaration } from '../../declaration.ts';
import { DeclaredModel } from '../../model.ts';
import { choice, column, flag, invalidParameter } from '../../params.ts';
import type { MANY_COLUMNS, Param, Values } from '../../params.ts';
import { Pipeline } from '../../pipeline.ts';
import type { PipelineModel, PipelineStage } from '../../pipeline.ts';
import { DeclaredEstimator } from '../../roles/estimator.ts';
import { addColumn, checkNewColumns, featureColumn, slotsOf, unusedName } from '../../schema.ts';
import type { Slot } from '../../schema.ts';
import type { Params } from '../../stage.ts';
import { Interaction } from '../interaction.ts';
import { OneHotEncoder } from '../one-hot-encoder.ts';
import { StringIndexer } from '../string-indexer.ts';
import { VectorAssembler } from '../vector-assembler.ts';
import { parseFormula } from './parse.ts';
import type { Formula } from './parse.ts';

const formula: Param<string | undefined> = {
  doc: 'The label and the features, as in `y ~ a + b + a:b`. It may also use `.`, `-`, `*` and `^`.',
  fallback: undefined,
  wanted: 'a formula such as "y ~ a + b"',
  accepts: (value) => typeof value === 'string',
};

const PARAMS = {
  formula,
  featuresCol: column('features', 'The column for the vector of features.'),
  labelCol: column('label', 'The column for the label. One that is there already is kept.'),
  forceIndexLabel: flag(false, 'Whether a label of numbers is indexed too, as one of text is.'),
  stringIndexerOrderType: choice(
    ['frequencyDesc', 'frequencyAsc', 'alphabetDesc', 'alphabetAsc'],
    "The order of a text column's categories. The last gets no position.",
  ),
  handleInvalid: choice(
    ['error', 'skip', 'keep'],
    'For a null or an unseen category: fail, drop the row, or keep it.',
  ),
};

export interface Encoding extends Formula {
  readonly pipeline: PipelineModel;
}

/** The columns that a formula's pipeline adds on its way to the assembler. */
export function temporaryColumns({ stages }: PipelineModel): string[] {
  const last = stages.findIndex((stage) => stage instanceof VectorAssembler);
  const encoders = stages.slice(0, last) as unknown as Params<typeof MANY_COLUMNS>[];
  return encoders.flatMap(({ params }) => params.outputCols ?? params.outputCol ?? []);
}

/** Names the features after their terms, and not after the temporary columns. */
function withTermNames(rows: DataFrame, name: string, { terms, pipeline }: Encoding): DataFrame {
  const temporary = temporaryColumns(pipeline);
  const inputs = pipeline.stages.find((stage) => stage instanceof VectorAssembler)?.params
    .inputCols;
  const slots = slotsOf(rows.field(name)).map((slot): Slot => {
    const term = temporary.includes(slot.name) && inputs && terms[inputs.indexOf(slot.name)];
    if (!term) return slot;
    const text = term.join(':');
    const isOneProduct = term.length > 1 && slot.length === 1;
    return isOneProduct ? { name: text } : { ...slot, name: text, within: [text] };
  });
  return rows.withMetadata(name, { slots });
}

/** Indexes the columns of text, encodes each term, and assembles the features. */
function stagesFor(
  dataset: DataFrame,
  { terms, hasIntercept }: Formula,
  { featuresCol, handleInvalid, stringIndexerOrderType }: Values<typeof PARAMS>,
): PipelineStage[] {
  const stages: PipelineStage[] = [];
  const texts = [...new Set(terms.flat())].filter((name) => dataset.field(name).type === 'string');
  const indexed = new Map(
    texts.map((name, i) => [name, unusedName(dataset, `formula_index_${i}`)]),
  );
  for (const [inputCol, outputCol] of indexed) {
    const stringOrderType = stringIndexerOrderType;
    stages.push(new StringIndexer({ inputCol, outputCol, stringOrderType, handleInvalid }));
  }
  // With no intercept, the first column of text takes its place, by keeping every category.
  let dropLast = hasIntercept;
  const inputCols = terms.map((term, i) => {
    for (const name of term) if (!indexed.has(name)) featureColumn('RFormula', dataset, name);
    const factors = term.map((name) => indexed.get(name) ?? name);
    if (term.length === 1 && !indexed.has(term[0])) return term[0];
    const outputCol = unusedName(dataset, `formula_term_${i}`);
    if (term.length > 1) stages.push(new Interaction({ inputCols: factors, outputCol }));
    else {
      stages.push(new OneHotEncoder({ inputCol: factors[0], outputCol, dropLast }));
      dropLast = true;
    }
    return outputCol;
  });
  stages.push(new VectorAssembler({ inputCols, outputCol: featuresCol, handleInvalid }));
  return stages;
}

/** Makes the features and the label that a formula describes. Text is one-hot encoded. */
export class RFormula extends DeclaredEstimator<typeof RFormula.specs, RFormulaModel> {
  static readonly specs = PARAMS;
  /** @internal */
  static readonly declaration: Declaration = {
    kind: 'RFormula',
    sparkPackage: 'ml.feature',
    model: () => RFormulaModel,
  };

  protected async train(dataset: DataFrame, options?: JobOptions): Promise<RFormulaModel> {
    const { featuresCol, labelCol, forceIndexLabel, handleInvalid } = this.params;
    const usable = dataset.schema.filter(
      ({ type }) => isNumeric(type) || ['string', 'boolean', 'vector'].includes(type),
    );
    const parsed = parseFormula(
      this.required('formula'),
      usable.map(({ name }) => name),
    );
    const { label, terms } = parsed;
    if (terms.length === 0)
      throw invalidParameter(
        "RFormula's formula leaves no features. Name some columns after the ~.",
      );
    const stages = stagesFor(dataset, parsed, this.params);
    const isText = dataset.hasColumn(label) && dataset.field(label).type === 'string';
    const indexesLabel = isText || forceIndexLabel;
    checkNewColumns(this.kind, dataset, indexesLabel ? [featuresCol, labelCol] : [featuresCol]);
    if (indexesLabel)
      stages.push(new StringIndexer({ inputCol: label, outputCol: labelCol, handleInvalid }));
    const pipeline = await new Pipeline({ stages }).fit(dataset, options);
    return this.fitted({ ...parsed, pipeline });
  }
}

export class RFormulaModel extends DeclaredModel<typeof RFormula.specs> {
  /** @internal */
  static readonly declaration = modelOf(RFormula, 'RFormulaModel');
  /** @internal */
  declare readonly state: Encoding;

  /** Rows with no label get none, so that a pipeline can score them. */
  protected applyTo(dataset: DataFrame): DataFrame {
    const { label, pipeline } = this.state;
    const { featuresCol, labelCol } = this.params;
    const encoded = pipeline.transform(dataset).drop(...temporaryColumns(pipeline));
    const rows = withTermNames(encoded, featuresCol, this.state);
    if (rows.hasColumn(labelCol) || !rows.hasColumn(label)) return rows;
    const { type } = rows.field(label);
    if (isNumeric(type) || type === 'boolean')
      return addColumn(this.kind, rows, labelCol, rows.col(label).cast('double'));
    throw new PercikError(
      'TYPE_MISMATCH',
      `RFormula needs a label of numbers, booleans or text, but the column "${label}" is ${type}. Cast it.`,
    );
  }
}
