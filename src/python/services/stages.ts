// For `pyspark.ml`, which keeps a stage's parameters in Python until the stage is used.
import type { DataFrame } from '../../engine/api/dataframe.ts';
import type { Model } from '../../ml/model.ts';
import { load } from '../../ml/persistence/load.ts';
import type { Params } from '../../ml/stage.ts';
import { Correlation } from '../../ml/stat/correlation.ts';
import type { Method } from '../../ml/stat/correlation.ts';
import { parentOf } from '../../storage/paths.ts';
import type { Context } from './context.ts';
import { classNamed, describe, list, membersOf } from './stage-classes.ts';
import { exported, matrixText } from './stage-values.ts';

type Given = Record<string, unknown>;
type Members = Record<string, (...args: unknown[]) => unknown>;

function construct(kind: string, state?: unknown): Params {
  return Reflect.construct(classNamed(kind), [{}, state]) as Params;
}

/** Spark takes most choices in any case, as in `family="Binomial"`. */
function setParams(stage: Params, given: Given): Params {
  const spelt = Object.entries(given).map(([name, value]) => {
    const { range } = stage.getParam(name);
    const choices = range?.type === 'choice' ? range.choices : [];
    return [
      name,
      choices.find((each) => each.toLowerCase() === String(value).toLowerCase()) ?? value,
    ];
  });
  return stage.setParams(Object.fromEntries(spelt) as Given);
}

/** A copy that has these parameters, and the defaults of all others. */
function retune(model: Params, uid: string, given: Given): Params {
  const defaults = Object.keys(model.params).map((name) => [
    name,
    model.getParam(name).defaultValue,
  ]);
  const params = Object.fromEntries(defaults) as Given;
  return setParams(Object.assign(model.copy(), { uid, params }), given);
}

/** Whether a model has such a field. It throws for a member that only Spark has. */
function hasField(model: Model, name: string): boolean {
  const value: unknown = Reflect.get(model, name);
  return Object.hasOwn(model, name) && typeof value === 'number';
}

async function correlate(dataset: DataFrame, column: string, method: Method): Promise<object> {
  const matrix = await Correlation.corr(dataset, column, method);
  return { matrix: exported(matrix), text: matrixText(matrix) };
}

export function stageServices({ spark }: Context): object {
  /** Each folder of a saved stage has one part, which Spark marks as finished. */
  async function putPart(blob: Blob, path: string): Promise<void> {
    await spark.fs.put(blob, path);
    await spark.fs.put(new Blob([]), `${parentOf(path)}/_SUCCESS`, { overwrite: true });
  }

  return {
    list,
    describe,
    membersOf,
    retune,
    hasField,
    correlate,
    make: (kind: string, uid: string, params: Given) =>
      setParams(Object.assign(construct(kind), { uid }), params),
    makeModel: (kind: string, learnt: unknown) => exported(construct(kind, learnt)),
    read: async (owner: Given, name: string) => exported(await owner[name]),
    call: async (owner: Members, name: string, args: unknown[]) =>
      exported(await owner[name](...args)),

    async save(model: Model, folder: string) {
      const { writeSparkModel } = await import('../../export/spark-ml/write.ts');
      const files = await writeSparkModel(model, (name) => name);
      for (const [name, blob] of Object.entries(files)) await putPart(blob, `${folder}/${name}`);
    },
    async load(path: string, uid?: string) {
      const stage = await load<Params>(spark, path);
      return exported(Object.assign(stage, { uid: uid ?? stage.uid }));
    },
    /** The engine's own `save` writes one file, and Spark's a folder. */
    isModelFile: async (path: string) =>
      (await spark.fs.ls(path)).some((file) => file.path === path),
    writeMetadata: (folder: string, text: string) =>
      putPart(new Blob([`${text}\n`]), `${folder}/metadata/part-00000`),
    async readMetadata(folder: string) {
      if (!(await spark.fs.exists(`${folder}/metadata`))) return null;
      const files = await spark.fs.ls(`${folder}/metadata`);
      const part = files.find(({ path }) => path.startsWith(`${folder}/metadata/part-`));
      return part && (await spark.fs.get(part.path)).text();
    },
  };
}
