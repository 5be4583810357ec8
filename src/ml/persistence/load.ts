import type { PercikError } from '../../common/errors.ts';
import type { JobOptions } from '../../common/job-options.ts';
import type { Session } from '../../engine/api/session.ts';
import type { Model } from '../model.ts';
import type { Params } from '../stage.ts';
import { damaged, fromNewerPercik, unpack } from './model-file.ts';
import { checkWorkspace } from './save.ts';
import type { Encoded, Workspace } from './save.ts';

type Restorable = new (params: unknown, state: unknown, session: Session) => object;

export async function readStage(file: Blob, name: string, session: Session): Promise<unknown> {
  const { content, arrays } = await unpack(file, name);
  const { CLASSES } = await import('../classes.ts');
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
    const Class = CLASSES.get(value.stage) as Restorable | undefined;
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

const ZIP_MARK = 'PK';

/**
 * Opens any saved model, pipeline or other stage, from a stored path, a `models:/` address or a file.
 * It opens one that Spark saved too, as a stored folder or a zip of that.
 */
export async function load<Stage extends Pick<Params, 'kind'> = Model>(
  spark: Workspace,
  source: string | Blob,
  options?: JobOptions,
): Promise<NoInfer<Stage>> {
  checkWorkspace('ml.load', spark);
  const name = typeof source === 'string' ? source : ((source as File)?.name ?? 'The file');
  const found =
    source instanceof Blob
      ? source
      : spark.registry && /^models:/.test(source)
        ? await spark.registry.downloadModel(source, options)
        : await spark.fs.get(source, options).catch((error: PercikError) => {
            if (error.code !== 'IS_A_DIRECTORY') throw error;
            return source;
          });
  await spark.loadLate?.();
  const isSparks = typeof found === 'string' || (await found.slice(0, 2).text()) === ZIP_MARK;
  return (await (isSparks
    ? spark.openSparkModel?.(found, name, options)
    : readStage(found, name, spark.range(0).session))) as Stage;
}
