import { invalidArgument } from '../../common/arguments.ts';
import { PercikError } from '../../common/errors.ts';
import { DataFrame } from '../../engine/api/dataframe.ts';
import { describeJs, entryOf } from '../../engine/types/values/from-js.ts';
import { fromRows } from '../../engine/logical/verbs/create.ts';
import { stagesWithin } from '../../ml/lineage.ts';
import type { Model } from '../../ml/model.ts';
import { Params } from '../../ml/stage.ts';
import { plainName } from '../column-names.ts';
import { parquetParts, parquetSession } from '../parquet.ts';
import type { ExportedFiles } from '../request.ts';
import { isBuiltIn, isInSpark, sparkParams } from '../stage-kinds.ts';
import { LAYOUTS } from './layout.ts';
import type { SparkOnlyStage, Stored } from './layout.ts';
import { jsonOf, metadataText, stageFolder } from './metadata.ts';

type Files = Record<string, Blob>;
type Spell = (name: string) => string;

const METADATA = 'metadata/part-00000';

/** Spark's ALS model keeps none of the parameters of its fit. */
const ALS_PARAMS = ['userCol', 'itemCol', 'predictionCol', 'coldStartStrategy'];

/** A tuner's model is written as the best model that it found. */
function unwrapped(stage: object): Params {
  if (!isBuiltIn(stage) || !isInSpark(stage)) {
    throw new PercikError(
      'UNTRANSLATABLE',
      `Spark has no ${isBuiltIn(stage) ? stage.kind : 'counterpart of a stage of your own'}, so this model cannot be saved in its format. Export the stages after that one, or fit it again on Spark with toPySpark.`,
    );
  }
  if ('fit' in stage)
    throw invalidArgument(
      `This ${stage.kind} has not been fitted. Export what its fit resolves to.`,
    );
  return 'bestModel' in stage ? unwrapped(stagesWithin(stage)[0]) : stage;
}

function isInMetadata({ kind, params }: Params, name: string): boolean {
  if (kind === 'ALSModel') return ALS_PARAMS.includes(name);
  if (kind === 'OneVsRestModel') return name !== 'classifier' && name !== 'parallelism';
  if (name === 'initialWeights') return false;
  // Spark refuses the two together.
  return !(name === 'threshold' && params.thresholds);
}

function paramsOf(stage: Params, spell: Spell, siblings: readonly object[]): [string, string][] {
  return sparkParams(stage.params, spell, siblings)
    .filter(([name]) => isInMetadata(stage, name))
    .map(([name, given]) => {
      const isWhole = name === 'layers' || stage.getParam(name).range?.type === 'integer';
      const json = jsonOf(given, !isWhole);
      return [name, name === 'scalingVec' ? `{"type":1,"values":${json}}` : json];
    });
}

function inFolder(folder: string, files: Files): Files {
  return Object.fromEntries(Object.entries(files).map(([name, blob]) => [folder + name, blob]));
}

async function writePipeline(
  uid: string,
  stages: readonly (Params | SparkOnlyStage)[],
  spell: Spell,
): Promise<Files> {
  const uids = stages.map((inner) => inner.uid);
  const siblings = stages.filter((inner) => inner instanceof Params);
  const metadata = metadataText('PipelineModel', uid, [['stageUids', jsonOf(uids)]]);
  const files: Files = {};
  for (const [i, inner] of stages.entries()) {
    const own =
      inner instanceof Params ? write(inner, spell, siblings) : writeSparkOnly(inner, spell);
    Object.assign(files, inFolder(stageFolder(uids, i), await own));
  }
  return { ...files, [METADATA]: new Blob([metadata]) };
}

async function writeStored(
  { tables, texts = {}, inner = {} }: Stored,
  metadata: string,
  spell: Spell,
): Promise<Files> {
  const files: Files = {};
  for (const [folder, text] of Object.entries(texts))
    files[`${folder}/part-00000`] = new Blob([text]);
  for (const [folder, { schema, rows, hasOldVectors }] of Object.entries(tables))
    [files[`${folder}/part-00000.parquet`]] = await parquetParts(
      new DataFrame(parquetSession(), fromRows(rows, schema, Infinity)),
      {},
      hasOldVectors,
    );
  for (const [folder, held] of Object.entries(inner)) {
    const own =
      held instanceof Params ? write(held, spell, []) : writePipeline(folder, held, spell);
    Object.assign(files, inFolder(`${folder}/`, await own));
  }
  return { ...files, [METADATA]: new Blob([metadata]) };
}

function writeSparkOnly(stage: SparkOnlyStage, spell: Spell): Promise<Files> {
  const facts = { class: `org.apache.spark.ml.feature.${stage.kind}` };
  return writeStored(stage, metadataText(stage.kind, stage.uid, [], facts), spell);
}

async function write(stage: Params, spell: Spell, siblings: readonly object[]): Promise<Files> {
  const { kind, uid, params } = stage;
  if (kind === 'PipelineModel')
    return writePipeline(uid, stagesWithin(stage).map(unwrapped), spell);
  const stored = entryOf(LAYOUTS, kind)?.write((stage as Model).state, spell) ?? { tables: {} };
  const metadata = metadataText(kind, uid, paramsOf(stage, spell, siblings), stored.facts);
  const inner = { ...stored.inner };
  if (params.classifier instanceof Params) inner.classifier = params.classifier;
  return writeStored({ ...stored, inner }, metadata, spell);
}

export function writeSparkModel(model: object, spell: Spell): Promise<Files> {
  return write(unwrapped(model), spell, []);
}

export async function exportToSparkML(model: object): Promise<ExportedFiles> {
  if (!(model instanceof Params))
    throw invalidArgument(
      `toSparkML takes a fitted model or pipeline, but got ${describeJs(model)}. Await its fit first.`,
    );
  const renamed = new Set<string>();
  const files = await writeSparkModel(
    model,
    (name) => (plainName(name) !== name && renamed.add(name), plainName(name)),
  );
  const pairs = [...renamed].map((name) => `"${name}" is "${plainName(name)}"`);
  return {
    files,
    notes:
      pairs.length > 0
        ? [`Spark ML cannot use a column with a dot in its name, so there ${pairs.join(', ')}.`]
        : [],
  };
}
