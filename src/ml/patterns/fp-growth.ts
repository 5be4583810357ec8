import { PercikError } from '../../common/errors.ts';
import type { JobOptions } from '../../common/job-options.ts';
import { DataFrame } from '../../engine/api/dataframe.ts';
import { longColumn, numberColumn } from '../../engine/columns/column.ts';
import type { ColumnData } from '../../engine/columns/column.ts';
import { rowRange } from '../../engine/columns/take.ts';
import { fromBatches } from '../../engine/logical/verbs/create.ts';
import { elementType, isArray, isDecimal, isNumeric } from '../../engine/types/data-type.ts';
import type { ArrayType, DataType } from '../../engine/types/data-type.ts';
import { modelOf } from '../declaration.ts';
import type { Declaration } from '../declaration.ts';
import { DeclaredModelWithTables } from '../model-with-tables.ts';
import { column, real, whole } from '../params.ts';
import { DeclaredEstimator } from '../roles/estimator.ts';
import { addColumn, checkNewColumns } from '../schema.ts';
import { findPatterns } from './mining.ts';
import type { Patterns } from './mining.ts';
import { applyRules, listsColumn, rulesOf } from './rules.ts';

const SHARE = { least: 0, most: 1 };

const PARAMS = {
  minSupport: real(0.3, 'The share of the rows that must hold an itemset.', SHARE),
  minConfidence: real(0.8, 'How often a rule must come true, of the rows that meet it.', SHARE),
  itemsCol: column('items', "The array of a basket's items, each once."),
  predictionCol: column('prediction', 'The column for the items that the rules suggest.'),
  numPartitions: whole(undefined, 'Into how many tasks the search is cut.', { least: 1 }),
};

export interface TypedPatterns extends Patterns {
  /** Of the column that it was fitted on. */
  readonly type: ArrayType;
}

function isItemType(type: DataType): boolean {
  return (isNumeric(type) && !isDecimal(type)) || type === 'string' || type === 'boolean';
}

/** Finds the sets of items that often occur together, and rules that lead from some items to another. */
export class FPGrowth extends DeclaredEstimator<typeof FPGrowth.specs, FPGrowthModel> {
  static readonly specs = PARAMS;
  /** @internal */
  static readonly declaration: Declaration = {
    kind: 'FPGrowth',
    sparkPackage: 'ml.fpm',
    model: () => FPGrowthModel,
  };

  protected async train(dataset: DataFrame, options?: JobOptions): Promise<FPGrowthModel> {
    const { kind, params } = this;
    const { type } = dataset.field(params.itemsCol);
    if (!isArray(type) || !isItemType(elementType(type))) {
      throw new PercikError(
        'TYPE_MISMATCH',
        `FPGrowth needs arrays of texts, integers, doubles or booleans, but the column "${params.itemsCol}" is ${type}. Make one with collect_set or split.`,
      );
    }
    checkNewColumns(kind, dataset, [params.predictionCol]);
    const baskets = dataset.select(dataset.col(params.itemsCol));
    const patterns = await baskets.run(findPatterns, { params }, options);
    return new FPGrowthModel(params, { ...patterns, type }, dataset.session);
  }
}

/** It gives a row the items that its rules suggest and that the row lacks. */
export class FPGrowthModel extends DeclaredModelWithTables<typeof FPGrowth.specs> {
  /** @internal */
  static readonly declaration = modelOf(FPGrowth, 'FPGrowthModel');
  /** @internal */
  declare readonly state: TypedPatterns;

  /** The columns `items`, with the rarest first, and `freq`. */
  get freqItemsets(): DataFrame {
    const { type, items, counts } = this.state;
    return this.#table({ items: listsColumn(type, items, this.state), freq: longColumn(counts) });
  }

  /** The columns `antecedent`, `consequent`, `confidence`, `lift` and `support`. */
  get associationRules(): DataFrame {
    const { type, items } = this.state;
    const rules = rulesOf(this.state, this.params.minConfidence);
    const singles = { offsets: rowRange(0, rules.offsets.length), members: rules.consequents };
    return this.#table({
      antecedent: listsColumn(type, items, rules),
      consequent: listsColumn(type, items, singles),
      confidence: numberColumn('double', rules.confidences),
      lift: numberColumn('double', rules.lifts),
      support: numberColumn('double', rules.supports),
    });
  }

  protected applyTo(dataset: DataFrame): DataFrame {
    const { itemsCol, predictionCol, minConfidence } = this.params;
    const { type, items } = this.state;
    const found = dataset.field(itemsCol).type;
    if (found !== type) {
      throw new PercikError(
        'TYPE_MISMATCH',
        `FPGrowthModel was fitted on ${type}, but the column "${itemsCol}" is ${found}. Cast it to that.`,
      );
    }
    const { offsets, members, consequents } = rulesOf(this.state, minConfidence);
    const data = { type, items, rules: { offsets, members, consequents } };
    const suggested = applyRules([dataset.col(itemsCol)], { type, data });
    return addColumn(this.kind, dataset, predictionCol, suggested);
  }

  #table(named: Readonly<Record<string, ColumnData>>): DataFrame {
    const columns = Object.values(named);
    const batch = { length: columns[0].length, columns };
    const plan = fromBatches(Object.keys(named), [batch]);
    // Spark's schema lets only this column be null.
    const output = plan.output.map((field) => ({ ...field, nullable: field.name === 'lift' }));
    return new DataFrame(this.session, { ...plan, output });
  }
}
