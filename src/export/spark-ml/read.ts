import { unzipSync } from 'fflate';
import { PercikError } from '../../common/errors.ts';
import type { JobOptions } from '../../common/job-options.ts';
import type { DataFrame } from '../../engine/api/dataframe.ts';
import type { Session } from '../../engine/api/session.ts';
import { entryOf } from '../../engine/types/values/from-js.ts';
import { CLASSES } from '../../ml/classes.ts';
import { specsOf } from '../../ml/declaration.ts';
import type { DeclaredClass } from '../../ml/declaration.ts';
import { PipelineModel } from '../../ml/pipeline.ts';
import type { Params, Transformer } from '../../ml/stage.ts';
import type { FileStatus } from '../../storage/types.ts';
import { isInSpark } from '../stage-kinds.ts';
import { LAYOUTS } from './layout.ts';
import { doublesIn, parseMetadata, stageFolder, vectorIn } from './metadata.ts';
import type { Metadata } from './metadata.ts';

/** What reading needs of a running Percik. */
export interface Reader {
  readonly fs: {
    ls(path: string): Promise<readonly FileStatus[]>;
    get(path: string, options?: JobOptions): Promise<Blob>;
  };
  readonly read: { parquet(files: readonly Blob[], options?: JobOptions): Promise<DataFrame> };
  range(end: number): DataFrame;
}

type Restorable = new (params: object, state: unknown, session: Session) => Params;

const MOST_UNPACKED_BYTES = 2 ** 30;

/** The stages of a formula's pipeline that only keep Spark's own notes on columns, or drop those that it added. */
const BOOKKEEPING = /\.(VectorSizeHint|VectorAttributeRewriter|ColumnPruner)$/;

async function storedFiles(
  spark: Reader,
  folder: string,
  options?: JobOptions,
): Promise<[string, Blob][]> {
  const files: [string, Blob][] = [];
  for (const { path, isDirectory } of await spark.fs.ls(folder))
    files.push(
      ...(isDirectory
        ? await storedFiles(spark, path, options)
        : [[path, await spark.fs.get(path, options)] as [string, Blob]]),
    );
  return files;
}

async function zippedFiles(zip: Blob): Promise<[string, Blob][]> {
  let room = MOST_UNPACKED_BYTES;
  const entries = unzipSync(new Uint8Array(await zip.arrayBuffer()), {
    filter({ originalSize }) {
      if ((room -= originalSize) >= 0) return true;
      throw new PercikError(
        'LIMIT_EXCEEDED',
        "The zip holds over 1 GiB. Zip the model's folder alone.",
      );
    },
  });
  return Object.entries(entries).map(([path, bytes]) => [
    `/${path}`,
    new Blob([bytes as BlobPart]),
  ]);
}

class SavedModel {
  constructor(
    private readonly spark: Reader,
    private readonly name: string,
    /** The model's own folder, which may have any name. */
    private readonly top: string,
    private readonly files: readonly (readonly [string, Blob])[],
    private readonly options?: JobOptions,
  ) {}

  /** `folder` ends in a slash. */
  async stageAt(folder: string): Promise<Params> {
    const metadata = await this.#metadataAt(folder);
    const kind = metadata.class.split('.').at(-1) as string;
    if (/^(CrossValidator|TrainValidationSplit)Model$/.test(kind))
      return this.stageAt(`${folder}bestModel/`);
    const isClassifier = folder.endsWith('/classifier/') && folder !== this.top;
    const Class = CLASSES.get(kind) as (DeclaredClass & Restorable) | undefined;
    if (!Class || !isInSpark(Class) || (Class.declaration.model && !isClassifier))
      this.#refuse(
        `holds a ${kind}, which Percik cannot open. Save a fitted model, of the stages that both have`,
      );
    if (parseInt(metadata.sparkVersion) < 3)
      this.#refuse('was saved by Spark 2 or earlier. Load it in a later Spark, and save it again');
    if (kind !== 'PipelineModel') return this.#restored(Class, kind, folder, metadata);
    const [uids, stages] = [metadata.paramMap.stageUids as string[], [] as unknown[]];
    const isFormula = folder.endsWith('/pipelineModel/') && folder !== this.top;
    for (const i of uids.keys()) {
      const inner = folder + stageFolder(uids, i);
      if (isFormula && BOOKKEEPING.test((await this.#metadataAt(inner)).class)) continue;
      stages.push(await this.stageAt(inner));
    }
    return new PipelineModel(stages as Transformer[]) as unknown as Params;
  }

  async #restored(
    Class: DeclaredClass & Restorable,
    kind: string,
    folder: string,
    metadata: Metadata,
  ): Promise<Params> {
    const given = { ...metadata.defaultParamMap, ...metadata.paramMap };
    if (given.scalingVec) given.scalingVec = vectorIn(given.scalingVec);
    // Spark gives this a default even where it is not used.
    if (given.outputCols) delete given.outputCol;
    // It is a vector in JSON, and is of no use after the fit.
    delete given.initialWeights;
    const schemas = [];
    const [layout, tables] = [entryOf(LAYOUTS, kind), [] as never[][]];
    for (const name of layout ? (layout.folders ?? ['data']) : []) {
      const table = await this.spark.read.parquet(this.#parts(`${folder}${name}/`), this.options);
      tables.push((await table.collect(this.options)) as never[]);
      schemas.push([...table.schema]);
    }
    const inner: Params[] = [];
    for (const name of layout?.innerFolders?.(metadata as never) ?? [])
      inner.push(await this.stageAt(`${folder}${name}/`));
    if ('classifier' in specsOf(Class))
      given.classifier = await this.stageAt(`${folder}classifier/`);
    const stage = new Class(
      {},
      await layout?.read(tables, metadata as never, inner, { schemas, params: given }),
      this.spark.range(0).session,
    );
    const isNumeric = (name: string): boolean =>
      stage.getParam(name).range?.type === 'number' || name.startsWith('splits');
    const known = Object.entries(given).filter(([name]) => Object.hasOwn(stage.params, name));
    return stage.setParams(
      Object.fromEntries(
        known.map(([name, value]) => [name, isNumeric(name) ? doublesIn(value) : value]),
      ),
    );
  }

  async #metadataAt(folder: string): Promise<Metadata> {
    return parseMetadata(await this.#parts(`${folder}metadata/`)[0].text()) as Metadata;
  }

  #parts(folder: string): Blob[] {
    return this.files.filter(([path]) => path.startsWith(`${folder}part-`)).map(([, blob]) => blob);
  }

  #refuse(why: string): never {
    throw new PercikError('INVALID_MODEL', `${this.name} ${why}.`);
  }
}

/** Opens what Spark's `save` wrote: a stored folder, or a zip of one. */
export async function readSparkModel(
  spark: Reader,
  source: string | Blob,
  name: string,
  options?: JobOptions,
): Promise<Params> {
  try {
    const files =
      typeof source === 'string'
        ? await storedFiles(spark, source, options)
        : await zippedFiles(source);
    const [top] = files
      .flatMap(([path]) => /^(.*\/)metadata\/part-[^/]*$/s.exec(path)?.[1] ?? [])
      .sort((a, b) => a.length - b.length);
    if (top) return await new SavedModel(spark, name, top, files, options).stageAt(top);
  } catch (error) {
    if (error instanceof PercikError && error.code !== 'INVALID_ARGUMENT') throw error;
    throw new PercikError(
      'INVALID_MODEL',
      `${name} is damaged or lacks some of its files. Copy the whole folder that Spark saved.`,
    );
  }
  throw new PercikError(
    'INVALID_MODEL',
    `${name} is not a model: it has no metadata folder. Give the folder that Spark saved, or a zip of it.`,
  );
}
