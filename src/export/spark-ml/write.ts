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
import { jsonOf, metadataText, stageFolder } from './metadata.ts';

type Files = Record<string, Blob>;
type Spell = (name: string) => string;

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

function paramsOf(stage: Params, spell: Spell, siblings: readonly object[]): [string, string][] {
  return sparkParams(stage.params, spell, siblings)
    .filter(([name]) => stage.kind !== 'ALSModel' || ALS_PARAMS.includes(name))
    .map(([name, given]) => [name, jsonOf(given, stage.getParam(name).range?.type !== 'integer')]);
}

async function write(stage: Params, spell: Spell, siblings: readonly object[]): Promise<Files> {
  const { kind, uid } = stage;
  const files: Files = {};
  if (kind === 'PipelineModel') {
    const stages = stagesWithin(stage).map(unwrapped);
    const uids = stages.map((inner) => inner.uid);
    for (const [i, inner] of stages.entries())
      for (const [name, blob] of Object.entries(await write(inner, spell, stages)))
        files[stageFolder(uids, i) + name] = blob;
    return {
      ...files,
      'metadata/part-00000': new Blob([metadataText(kind, uid, [['stageUids', jsonOf(uids)]])]),
    };
  }
  const { tables = {}, facts } = entryOf(LAYOUTS, kind)?.write((stage as Model).state, spell) ?? {};
  for (const [folder, { schema, rows }] of Object.entries(tables))
    [files[`${folder}/part-00000.parquet`]] = await parquetParts(
      new DataFrame(parquetSession(), fromRows(rows, schema, Infinity)),
    );
  return {
    ...files,
    'metadata/part-00000': new Blob([
      metadataText(kind, uid, paramsOf(stage, spell, siblings), facts),
    ]),
  };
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
