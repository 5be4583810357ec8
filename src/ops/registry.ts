import { invalidArgument } from '../common/arguments.ts';
import { PercikError } from '../common/errors.ts';
import { randomId } from '../common/ids.ts';
import { checkJobOptions } from '../common/job-options.ts';
import type { JobOptions } from '../common/job-options.ts';
import { describeJs, entryOf } from '../engine/types/values/from-js.ts';
import type { Model } from '../ml/model.ts';
import { load } from '../ml/persistence/load.ts';
import { checkListener, checkNoMore } from './arguments.ts';
import { checkName, keyOf, notFound, OPS_FOLDER } from './records.ts';
import type { Records } from './records.ts';
import { checkModel, inferSignature } from './signature.ts';
import type { SavableModel, Signature } from './signature.ts';
import type { ModelOptions } from './tracking/active-run.ts';
import { MODEL_ARTIFACT } from './tracking/run.ts';
import type { Tracking } from './tracking/tracking.ts';
import { removeIfThere } from './workspace.ts';
import type { Workspace } from './workspace.ts';

export interface ModelVersion {
  readonly name: string;
  readonly version: number;
  readonly creationTime: number;
  readonly description: string;
  /** The run that made it. */
  readonly runId?: string;
  readonly signature?: Signature;
  /** Its file. */
  readonly path: string;
}

export interface RegisteredModel {
  readonly name: string;
  /** The oldest first. */
  readonly versions: readonly ModelVersion[];
  readonly aliases: Readonly<Record<string, number>>;
  /** For each alias, the versions that it pointed to before, the latest last. */
  readonly earlierAliases: Readonly<Record<string, readonly number[]>>;
  /** No number is given twice, even after a deletion. */
  readonly lastVersion: number;
}

export interface RegisterOptions extends ModelOptions {
  readonly description?: string;
}

function versionOf(model: RegisteredModel, version: number): ModelVersion {
  const found = model.versions.find((each) => each.version === Number(version));
  if (found) return found;
  throw notFound(
    `version of ${model.name} numbered`,
    version,
    model.versions.map((each) => String(each.version)),
  );
}

function aliasOf({ name, aliases }: RegisteredModel, alias: string): number {
  const version = entryOf(aliases, alias);
  if (version === undefined) throw notFound(`alias of ${name} named`, alias, Object.keys(aliases));
  return version;
}

function without<T>(record: Readonly<Record<string, T>>, key: string): Record<string, T> {
  return Object.fromEntries(Object.entries(record).filter(([other]) => other !== key));
}

/** Named models with numbered versions and aliases, in MLflow's words. */
export class Registry {
  readonly #records: Records;
  readonly #spark: Workspace;
  readonly #tracking: Tracking;

  /** @internal */
  constructor(records: Records, spark: Workspace, tracking: Tracking) {
    this.#records = records;
    this.#spark = spark;
    this.#tracking = tracking;
  }

  /** Adds a version: of a model, or of the one logged at `runs:/<runId>/model`. The registry keeps its own copy. */
  async registerModel(
    source: SavableModel | string,
    name: string,
    options: RegisterOptions = {},
  ): Promise<ModelVersion> {
    checkJobOptions('registerModel', options, ['inputExample', 'description']);
    if (/[/@]/.test(checkName("A model's name", name)))
      throw invalidArgument(
        `A model cannot be named "${name}". Leave out / and @, which its addresses use.`,
      );
    const { description = '', signal, onProgress } = options;
    const { file, ...origin } = await this.#open(source, options);
    const path = `${OPS_FOLDER}/models/${randomId(3)}.percik`;
    await this.#spark.fs.put(file, path, { signal, onProgress });
    return this.#records.transact(async (records) => {
      const model = (await records.get<RegisteredModel>(keyOf('model', name))) ?? {
        name,
        versions: [],
        aliases: {},
        earlierAliases: {},
        lastVersion: 0,
      };
      const added = {
        name,
        version: model.lastVersion + 1,
        creationTime: Date.now(),
        description: String(description),
        path,
        ...origin,
      };
      records.put(keyOf('model', name), {
        ...model,
        versions: [...model.versions, added],
        lastVersion: added.version,
      } satisfies RegisteredModel);
      return added;
    });
  }

  async searchRegisteredModels(...extra: never[]): Promise<RegisteredModel[]> {
    checkNoMore('searchRegisteredModels', extra, 'It gives them all; filter that array.');
    return this.#records.list(keyOf('model', ''));
  }

  async getRegisteredModel(name: string): Promise<RegisteredModel> {
    const model = await this.#records.get<RegisteredModel>(keyOf('model', String(name)));
    if (model) return model;
    throw notFound(
      'registered model',
      name,
      (await this.searchRegisteredModels()).map((each) => each.name),
    );
  }

  /** Of `models:/name@alias`, `models:/name/3` or `models:/name/latest`. */
  async getModelVersion(uri: string, ...extra: never[]): Promise<ModelVersion> {
    checkNoMore(
      'getModelVersion',
      extra,
      'Put the version in the address, as in "models:/churn/2".',
    );
    const [, name, alias, version] = /^models:\/([^/@]+)(?:@(.+)|\/(\d+|latest))$/s.exec(uri) ?? [];
    if (!name)
      throw invalidArgument(
        `${describeJs(uri)} is not the address of a model. Write "models:/churn@champion" or "models:/churn/2".`,
      );
    const model = await this.getRegisteredModel(name);
    return versionOf(
      model,
      alias
        ? aliasOf(model, alias)
        : version === 'latest'
          ? (model.versions.at(-1)?.version ?? 0)
          : Number(version),
    );
  }

  async loadModel<Stage extends Pick<Model, 'kind'> = Model>(
    uri: string,
    options?: JobOptions,
  ): Promise<NoInfer<Stage>> {
    checkJobOptions('loadModel', options);
    return load<Stage>(this.#spark, await this.downloadModel(uri, options), options);
  }

  /** Its one file, which `ml.load` and `percik/score` open. */
  async downloadModel(uri: string, options?: JobOptions): Promise<Blob> {
    checkJobOptions('downloadModel', options);
    return this.#spark.fs.get((await this.getModelVersion(uri)).path, options);
  }

  async setAlias(name: string, alias: string, version: number): Promise<void> {
    checkName('An alias', alias);
    await this.#change(name, (model) => {
      const [before, after] = [entryOf(model.aliases, alias), versionOf(model, version).version];
      if (before === after) return {};
      const earlier = [
        ...(entryOf(model.earlierAliases, alias) ?? []),
        ...(before === undefined ? [] : [before]),
      ];
      return {
        aliases: { ...model.aliases, [alias]: after },
        earlierAliases: { ...model.earlierAliases, [alias]: earlier },
      };
    });
  }

  /** Points an alias back at the version that it had before, and resolves to that. */
  async rollback(name: string, alias: string, ...extra: never[]): Promise<ModelVersion> {
    checkNoMore('rollback', extra, 'Use setAlias to choose a version.');
    const changed = await this.#change(name, (model) => {
      const [current, earlier] = [
        aliasOf(model, alias),
        entryOf(model.earlierAliases, alias) ?? [],
      ];
      if (earlier.length === 0)
        throw new PercikError(
          'NOT_FOUND',
          `${name}@${alias} has had no version before ${current} that is still there. Use setAlias to choose one.`,
        );
      return {
        aliases: { ...model.aliases, [alias]: earlier[earlier.length - 1] },
        earlierAliases: { ...model.earlierAliases, [alias]: earlier.slice(0, -1) },
      };
    });
    return versionOf(changed, aliasOf(changed, alias));
  }

  async deleteAlias(name: string, alias: string): Promise<void> {
    await this.#change(name, (model) => {
      aliasOf(model, alias);
      return {
        aliases: without(model.aliases, alias),
        earlierAliases: without(model.earlierAliases, alias),
      };
    });
  }

  /** A version that an alias points to is refused, since something may be serving it. */
  async deleteModelVersion(name: string, version: number): Promise<void> {
    const doomed = versionOf(await this.getRegisteredModel(name), version);
    await this.#change(name, ({ aliases, earlierAliases, versions }) => {
      const alias = Object.keys(aliases).find((each) => aliases[each] === doomed.version);
      if (alias !== undefined)
        throw invalidArgument(
          `Version ${version} of ${name} is its ${alias}. Move or delete that alias first.`,
        );
      return {
        versions: versions.filter((each) => each.version !== doomed.version),
        earlierAliases: Object.fromEntries(
          Object.entries(earlierAliases).map(([each, all]) => [
            each,
            all.filter((other) => other !== doomed.version),
          ]),
        ),
      };
    });
    await removeIfThere(this.#spark, doomed.path);
  }

  async deleteRegisteredModel(name: string, ...extra: never[]): Promise<void> {
    checkNoMore(
      'deleteRegisteredModel',
      extra,
      'It deletes every version; deleteModelVersion deletes one.',
    );
    const { versions } = await this.getRegisteredModel(name);
    await this.#records.transact((records) => records.put(keyOf('model', name), undefined));
    for (const { path } of versions) await removeIfThere(this.#spark, path);
  }

  /** Calls the listener after any model changes, in any tab. Returns a function that unsubscribes. */
  onChange(listener: () => void): () => void {
    return this.#records.watch([keyOf('model', '')], checkListener(listener));
  }

  async #open(
    source: SavableModel | string,
    { inputExample, signal }: ModelOptions,
  ): Promise<{ file: Blob; runId?: string; signature?: Signature }> {
    if (typeof source !== 'string') {
      checkModel('registerModel', source);
      return {
        file: await source.toBlob(),
        signature: inputExample && (await inferSignature(source, inputExample, { signal })),
      };
    }
    const runId = /^runs:\/([^/]+)\/model$/.exec(source)?.[1];
    if (!runId)
      throw invalidArgument(
        `registerModel cannot open "${source}". Give a model, or the "runs:/…/model" that logModel resolves to.`,
      );
    const { model } = await this.#tracking.getRun(runId);
    const file = await this.#tracking.downloadArtifact(runId, MODEL_ARTIFACT, { signal });
    return {
      file,
      runId,
      signature: inputExample
        ? await inferSignature(await load<Model>(this.#spark, file), inputExample, { signal })
        : model?.signature,
    };
  }

  async #change(
    name: string,
    changes: (model: RegisteredModel) => Partial<RegisteredModel>,
  ): Promise<RegisteredModel> {
    await this.getRegisteredModel(name);
    return this.#records.transact(async (records) => {
      const model = await records.get<RegisteredModel>(keyOf('model', name));
      if (!model) throw notFound('registered model', name, []);
      const changed = { ...model, ...changes(model) };
      records.put(keyOf('model', name), changed);
      return changed;
    });
  }
}
