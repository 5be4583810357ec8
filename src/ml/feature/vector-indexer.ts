import { PercikError } from '../../common/errors.ts';
import type { JobOptions } from '../../common/job-options.ts';
import type { DataFrame } from '../../engine/api/dataframe.ts';
import { numberColumn } from '../../engine/columns/column.ts';
import type { Batch, ColumnData, VectorColumn } from '../../engine/columns/column.ts';
import { defineKernel } from '../../engine/functions/kernel.ts';
import type { OnPlan } from '../../engine/physical/actions.ts';
import { execute } from '../../engine/physical/execute.ts';
import { defineProgram } from '../../engine/runtime/program.ts';
import { defineStep } from '../../engine/runtime/step.ts';
import { formatDouble } from '../../engine/types/values/doubles.ts';
import { modelOf } from '../declaration.ts';
import type { Declaration } from '../declaration.ts';
import { featureCount, presentVectors, vectorsOfSize } from '../instances.ts';
import type { Roles } from '../instances.ts';
import { DeclaredModel } from '../model.ts';
import { addAt } from '../narrow.ts';
import { derived, fitOnVectors } from '../one-column.ts';
import { sumOf } from '../optimize/vector-math.ts';
import { choice, ONE_COLUMN, whole } from '../params.ts';
import { DeclaredEstimator } from '../roles/estimator.ts';
import { inputColumn, sizedSlots, slotsOf } from '../schema.ts';
import { Cells, countValues } from '../stat/value-counts.ts';

const PARAMS = {
  maxCategories: whole(20, 'A position with more different values than this is left as it is.', {
    least: 2,
  }),
  ...ONE_COLUMN,
  handleInvalid: choice(
    ['error', 'skip', 'keep'],
    'For an unseen category: fail, drop the row, or give one more index.',
  ),
};

/** For each position, the value that each index stands for; null where it holds no categories. */
export type Categories = readonly (readonly number[] | null)[];

type Search = Roles & { readonly maxCategories: number };

export const listValues = defineStep(
  'list values',
  ({ columns }: Batch, { stage, featuresCol, maxCategories }: Search) => {
    const vectors = presentVectors(stage, featuresCol, columns[0]);
    return { rows: vectors.length, size: vectors.size, ...countValues(vectors, maxCategories) };
  },
);

export const findCategories = defineProgram(
  'VectorIndexer',
  async (job, { plan, ...search }: OnPlan & Search): Promise<Categories> => {
    const parts = await job.collect((await execute(job, plan)).map(listValues, search));
    const size = featureCount(search.stage, parts);
    const rows = sumOf(parts.map((part) => part.rows));
    const nonzeros = new Float64Array(size);
    const seen = Array.from({ length: size }, () => new Set<number>());
    for (const { positions, values, counts } of parts) {
      addAt(nonzeros, positions, counts);
      positions.forEach((position, cell) => seen[position].add(values[cell]));
    }
    return seen.map((values, position) => {
      // 0 keeps the index 0, so that sparse vectors stay sparse.
      const zero = nonzeros[position] < rows ? [0] : [];
      if (values.size + zero.length > search.maxCategories) return null;
      return [...zero, ...Float64Array.from(values).sort()];
    });
  },
);

/** Takes the positions of a vector that have few different values as categories, and numbers those from 0. */
export class VectorIndexer extends DeclaredEstimator<
  typeof VectorIndexer.specs,
  VectorIndexerModel
> {
  static readonly specs = PARAMS;
  /** @internal */
  static readonly declaration: Declaration = {
    kind: 'VectorIndexer',
    sparkPackage: 'ml.feature',
    model: () => VectorIndexerModel,
  };

  protected async train(dataset: DataFrame, options?: JobOptions): Promise<VectorIndexerModel> {
    const { maxCategories } = this.params;
    return this.fitted(
      await fitOnVectors(this, dataset, findCategories, { maxCategories }, options),
    );
  }
}

interface Indexing {
  readonly name: string;
  readonly categories: Categories;
  readonly refusesUnseen: boolean;
}

/** Gives the indexed vectors, and how many unseen categories each row has. */
function indexed(
  input: ColumnData,
  { name, categories, refusesUnseen }: Indexing,
): { vectors: VectorColumn; unseen: Int32Array } {
  const given = vectorsOfSize('VectorIndexerModel', name, input, categories.length);
  const { csr, size, length, sparseRows } = given;
  const cells = new Cells(categories.length);
  const indices: number[] = [];
  for (const [position, own] of categories.entries())
    own?.forEach((value, index) => (indices[cells.add(position, value)] = index));
  const { sizes } = cells;
  const values = given.values.slice();
  const unseen = new Int32Array(length);
  for (let row = 0; row < length; row++) {
    const from = csr ? csr.offsets[row] : row * size;
    const to = csr ? csr.offsets[row + 1] : from + size;
    for (let at = from; at < to; at++) {
      const position = csr ? csr.indices[at] : at - from;
      if (sizes[position] === 0) continue;
      const cell = cells.find(position, values[at]);
      if (cell >= 0) values[at] = indices[cell];
      // As in Spark, the zeros of a sparse vector are never looked up.
      else if (values[at] !== 0 || !sparseRows?.[row]) {
        if (refusesUnseen) throw unseenCategory(name, position, values[at]);
        values[at] = sizes[position];
        unseen[row]++;
      }
    }
  }
  return { vectors: { ...given, values }, unseen };
}

function unseenCategory(name: string, position: number, value: number): PercikError {
  return new PercikError(
    'UNSEEN_LABEL',
    `VectorIndexer found ${value}, which it did not see in fitting, at position ${position} of "${name}". Set handleInvalid to "keep" or "skip".`,
  );
}

export const indexPositions = defineKernel<Indexing>(
  'index positions',
  ([input], indexing) => indexed(input, indexing).vectors,
);

export const countUnseen = defineKernel<Indexing>('count unseen', ([input], indexing) =>
  numberColumn('integer', indexed(input, indexing).unseen),
);

export class VectorIndexerModel extends DeclaredModel<typeof VectorIndexer.specs> {
  /** @internal */
  static readonly declaration = modelOf(VectorIndexer, 'VectorIndexerModel');
  /** @internal */
  declare readonly state: Categories;

  get numFeatures(): number {
    return this.state.length;
  }

  /** For each position that holds categories, the index of each value. */
  get categoryMaps(): Map<number, Map<number, number>> {
    return categoryMapsOf(this.state);
  }

  protected applyTo(dataset: DataFrame): DataFrame {
    const { handleInvalid } = this.params;
    const name = this.required('inputCol');
    const data = { name, categories: this.state, refusesUnseen: handleInvalid === 'error' };
    const inputs = [inputColumn(this.kind, dataset, name, 'vectors')];
    const rows =
      handleInvalid === 'skip'
        ? dataset.filter(countUnseen(inputs, { type: 'integer', data }).eq(0))
        : dataset;
    const extra = handleInvalid === 'keep' ? ['__unknown'] : [];
    const slots = sizedSlots(slotsOf(dataset.field(name)), this.numFeatures).map((slot, j) => {
      const values = this.state[j];
      return values ? { ...slot, categories: [...values.map(formatDouble), ...extra] } : slot;
    });
    const output = indexPositions(inputs, { type: 'vector', data });
    return derived(this, rows, 'vectors', () => output, { slots });
  }
}

export function categoryMapsOf(categories: Categories): Map<number, Map<number, number>> {
  const maps = new Map<number, Map<number, number>>();
  for (const [position, values] of categories.entries())
    if (values) maps.set(position, new Map(values.map((value, index) => [value, index])));
  return maps;
}
