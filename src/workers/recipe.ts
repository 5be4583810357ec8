import { inputsFirst } from '../common/graph.ts';
import type { Dataset, Part, ShuffleForm } from '../engine/runtime/dataset.ts';
import { exceeds } from '../engine/runtime/measure.ts';

export interface Bucket {
  readonly form: ShuffleForm;
  readonly index: number;
}

/** Each executor that holds some of a dataset, with those partitions. */
export type Holders = readonly (readonly [holder: string, partitions: Int32Array])[];

/** All that an executor needs to compute one partition, as plain data. */
export type Recipe =
  | { readonly kind: 'value'; readonly value: unknown }
  | { readonly kind: 'shared'; readonly key: string }
  | {
      readonly kind: 'map';
      readonly input: Recipe;
      readonly step: string;
      readonly args: Recipe;
      readonly dataset?: number;
      readonly partition: number;
    }
  | { readonly kind: 'merge'; readonly inputs: readonly Recipe[] }
  | { readonly kind: 'keep' | 'memo'; readonly input: Recipe; readonly key: string }
  | { readonly kind: 'held'; readonly key: string; readonly holder: string }
  | {
      readonly kind: 'shuffle';
      readonly bucket: Bucket;
      readonly dataset: number;
      readonly holders: Holders;
    };

export function keyOf({ dataset, partition }: Part<unknown>): string {
  return `${dataset.id}.${partition}`;
}

/** The partitions that one is made from within the same task. */
function parentsOf({ dataset: { lineage }, partition }: Part<unknown>): Part<unknown>[] {
  switch (lineage.kind) {
    case 'map':
    case 'kept':
    case 'memo':
      return [{ dataset: lineage.parent, partition }];
    case 'merge':
      return [...lineage.groups[partition]];
    case 'pick':
      return [lineage.parts[partition]];
    default:
      return [];
  }
}

/** A partition and those that its task makes it from, each once and after its parents. */
export function ancestry(
  top: Part<unknown>,
  stopsAt: (part: Part<unknown>) => boolean,
): Part<unknown>[] {
  const known = new Map<string, Part<unknown>>();
  const canonical = (part: Part<unknown>): Part<unknown> => {
    const key = keyOf(part);
    if (!known.has(key)) known.set(key, part);
    return known.get(key) as Part<unknown>;
  };
  return inputsFirst(top, (part) => (stopsAt(part) ? [] : parentsOf(part).map(canonical)));
}

export interface Inspection {
  /** Absent while a shuffle lacks some of its input. */
  readonly recipe: Recipe | undefined;
  /** The kept datasets that shuffles read, which must be whole first. */
  readonly shuffled: ReadonlySet<Dataset<unknown>>;
  /** The executor that holds its input, and so must run it. */
  readonly home: string | undefined;
  /** The kept partitions that it reads or makes, but for those of shuffles. */
  readonly keys: readonly string[];
  readonly memos: readonly string[];
  /** The values that its executor must have been sent, by key. */
  readonly shared: ReadonlyMap<string, unknown>;
  /** What it does, in order. */
  readonly steps: readonly string[];
}

export interface Whereabouts {
  holderOf(key: string): string | undefined;
  /** Nothing unless every partition is held. */
  holdersOf(dataset: Dataset<unknown>): Holders | undefined;
}

/** Larger arguments, such as a model, go to each executor once and not with every task. */
const INLINE_BYTES = 32 * 1024;
/** Where there are many tasks, even a query's expressions are worth sending once. */
const MANY_TASKS = 8;
const INLINE_BYTES_FOR_MANY = 512;
const largeArgs = new WeakMap<Dataset<unknown>, boolean>();

/** Follows a partition's lineage back to what the executors already hold. */
export function inspect(top: Part<unknown>, stageId: number, where: Whereabouts): Inspection {
  const shuffled = new Set<Dataset<unknown>>();
  const shared = new Map<string, unknown>();
  const recipes = new Map<string, Recipe>();
  const keys: string[] = [];
  const memos: string[] = [];
  const steps: string[] = [];
  let home: string | undefined;
  let isReady = true;

  function argsOf(dataset: Dataset<unknown>, value: unknown): Recipe {
    const most = dataset.partitions < MANY_TASKS ? INLINE_BYTES : INLINE_BYTES_FOR_MANY;
    if (!largeArgs.has(dataset))
      largeArgs.set(dataset, dataset.partitions > 1 && exceeds(value, most));
    if (!largeArgs.get(dataset)) return { kind: 'value', value };
    const key = `${dataset.id} in stage ${stageId}`;
    shared.set(key, value);
    return { kind: 'shared', key };
  }

  function recipeFor(part: Part<unknown>): Recipe {
    const { dataset, partition } = part;
    const { lineage } = dataset;
    const inputs = (): Recipe[] =>
      parentsOf(part).map((parent) => recipes.get(keyOf(parent)) as Recipe);
    switch (lineage.kind) {
      case 'values':
        return { kind: 'value', value: lineage.values[partition] };
      case 'map': {
        const [input] = inputs();
        steps.push(...lineage.labels);
        return {
          kind: 'map',
          input,
          step: lineage.step,
          args: argsOf(dataset, lineage.args),
          dataset: dataset.id,
          partition,
        };
      }
      case 'merge':
        return { kind: 'merge', inputs: inputs() };
      case 'pick':
        return inputs()[0];
      case 'memo':
        memos.push(keyOf(part));
        return { kind: 'memo', key: keyOf(part), input: inputs()[0] };
      case 'kept': {
        const key = keyOf(part);
        const holder = where.holderOf(key);
        keys.push(key);
        home ??= holder;
        return holder ? { kind: 'held', key, holder } : { kind: 'keep', key, input: inputs()[0] };
      }
      case 'shuffle': {
        const { parent, form } = lineage;
        const holders = where.holdersOf(parent);
        shuffled.add(parent);
        steps.push(lineage.label ?? 'shuffle');
        isReady &&= holders !== undefined;
        return {
          kind: 'shuffle',
          dataset: parent.id,
          holders: holders ?? [],
          bucket: { form, index: partition },
        };
      }
    }
  }

  const isHeld = (part: Part<unknown>): boolean =>
    part.dataset.lineage.kind === 'kept' && where.holderOf(keyOf(part)) !== undefined;
  for (const part of ancestry(top, isHeld)) recipes.set(keyOf(part), recipeFor(part));
  const recipe = recipes.get(keyOf(top));
  return { recipe: isReady ? recipe : undefined, shuffled, shared, home, keys, memos, steps };
}
