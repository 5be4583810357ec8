// The layouts of the feature models that load late, and of the models that hold other stages.
import type { Vector } from '../../engine/types/values/vectors.ts';
import type { Formula } from '../../ml/feature/formula/parse.ts';
import { temporaryColumns } from '../../ml/feature/formula/r-formula.ts';
import type { Encoding } from '../../ml/feature/formula/r-formula.ts';
import type { MedianAndRange } from '../../ml/feature/robust-scaler.ts';
import { categoryMapsOf } from '../../ml/feature/vector-indexer.ts';
import type { Categories } from '../../ml/feature/vector-indexer.ts';
import type { PipelineModel } from '../../ml/pipeline.ts';
import type { Params } from '../../ml/stage.ts';
import { doubles, oneRow, vector } from './one-row.ts';
import type { Layout, SparkOnlyStage } from './layout.ts';

/** Parquet's maps are read as lists of entries, unless `percik.read.detect` is off. */
type StoredMap<Value> = Map<number, Value> | readonly { key: number; value: Value }[];

function entriesOf<Value>(map: StoredMap<Value>): [number, Value][] {
  return map instanceof Map ? [...map] : map.map(({ key, value }) => [key, value]);
}

interface CategoriesRow {
  readonly numFeatures: number;
  readonly categoryMaps: StoredMap<StoredMap<number>>;
}

function categoriesIn({ numFeatures, categoryMaps }: CategoriesRow): Categories {
  const categories = new Array<number[] | null>(numFeatures).fill(null);
  for (const [position, indices] of entriesOf(categoryMaps)) {
    const inOrder = entriesOf(indices).sort((a, b) => a[1] - b[1]);
    categories[position] = inOrder.map(([value]) => value);
  }
  return categories;
}

const FORMULA: Layout<Encoding> = {
  innerFolders: () => ['pipelineModel'],
  write({ label, terms, hasIntercept, pipeline }, spell) {
    const pruned = [[temporaryColumns(pipeline)]];
    const pruner: SparkOnlyStage = {
      kind: 'ColumnPruner',
      uid: 'columnPruner',
      tables: { data: { schema: 'columnsToPrune array<string>', rows: pruned } },
    };
    const row = [label && spell(label), terms.map((term) => term.map(spell)), hasIntercept];
    const schema = 'label string, terms array<array<string>>, hasIntercept boolean';
    return {
      tables: { data: { schema, rows: [row] } },
      inner: { pipelineModel: [...(pipeline.stages as unknown as Params[]), pruner] },
    };
  },
  read: ([[row]], _, [pipeline]) => ({
    ...(row as Formula),
    pipeline: pipeline as unknown as PipelineModel,
  }),
};

const ONE_VS_REST: Layout<readonly Params[]> = {
  folders: [],
  innerFolders: ({ numClasses }) => Array.from({ length: numClasses }, (_, i) => `model_${i}`),
  write: (models) => ({
    tables: {},
    facts: { numClasses: models.length, labelMetadata: '{}' },
    inner: Object.fromEntries(models.map((model, i) => [`model_${i}`, model])),
  }),
  read: (_tables, _facts, models) => models,
};

export const FEATURE_LAYOUTS: Readonly<Record<string, Layout<unknown>>> = {
  RFormulaModel: FORMULA,
  OneVsRestModel: ONE_VS_REST,
  ChiSqSelectorModel: oneRow(
    'selectedFeatures array<int>',
    (positions: number[]) => [positions],
    (row: { selectedFeatures: number[] }) => row.selectedFeatures,
  ),
  MaxAbsScalerModel: oneRow(
    'maxAbs vector',
    (maxAbs: Float64Array) => [vector(maxAbs)],
    (row: { maxAbs: Vector }) => doubles(row.maxAbs),
  ),
  RobustScalerModel: oneRow(
    'range vector, median vector',
    ({ range, median }: MedianAndRange) => [vector(range), vector(median)],
    (row: Record<string, Vector>) => ({ range: doubles(row.range), median: doubles(row.median) }),
  ),
  VectorIndexerModel: oneRow(
    'numFeatures int, categoryMaps map<int,map<double,int>>',
    (categories: Categories) => [categories.length, categoryMapsOf(categories)],
    categoriesIn,
  ),
};
