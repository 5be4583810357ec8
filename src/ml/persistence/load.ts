import type { JobOptions } from '../../common/job-options.ts';
import type { Session } from '../../engine/dataframe/session.ts';
import { entryOf } from '../../engine/values/from-js.ts';
import * as models from '../models.ts';
import type { Model } from '../model.ts';
import * as stages from '../stages.ts';
import type { Params } from '../stage.ts';
import { damaged, fromNewerPercik, unpack } from './model-file.ts';
import { checkWorkspace } from './save.ts';
import type { Encoded, Workspace } from './save.ts';

type Restorable = new (params: unknown, state: unknown, session: Session) => object;

export async function readStage(file: Blob, name: string, session: Session): Promise<unknown> {
  const { content, arrays } = await unpack(file, name);
  const classes = { ...stages, ...models };
  const newer = fromNewerPercik(name);
  function decode(value: Encoded): unknown {
    if (typeof value !== 'object' || value === null) return value;
    if ('number' in value) return Number(value.number);
    if ('bigint' in value) return BigInt(value.bigint);
    if ('array' in value) return arrays[value.array];
    if ('record' in value)
      return Object.fromEntries(
        Object.entries(value.record).map(([key, item]) => [key, decode(item)]),
      );
    if (!('stage' in value)) return value.map(decode);
    const Class = entryOf(classes, value.stage) as Restorable | undefined;
    if (!Class) throw newer;
    return Object.assign(new Class(decode(value.params), decode(value.state), session), {
      uid: value.uid,
    });
  }
  try {
    return decode(content as Encoded);
  } catch (error) {
    throw error === newer ? newer : damaged(name);
  }
}

/** Opens any saved model, pipeline or other stage, from a stored path, a `models:/` address or a file. */
export async function load<Stage extends Pick<Params, 'kind'> = Model>(
  spark: Workspace,
  source: string | Blob,
  options?: JobOptions,
): Promise<NoInfer<Stage>> {
  checkWorkspace('ml.load', spark);
  const [file, name] =
    source instanceof Blob
      ? [source, 'name' in source ? String(source.name) : 'The file']
      : [
          await (spark.registry && /^models:/.test(source)
            ? spark.registry.downloadModel(source, options)
            : spark.fs.get(source, options)),
          source,
        ];
  return (await readStage(file, name, spark.range(0).session)) as Stage;
}
