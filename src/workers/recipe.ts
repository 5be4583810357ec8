import type { Dataset, Part } from '../engine/execution/dataset.ts';
import type { Partitioner } from '../engine/operators/partition-rows.ts';

/** A kept partition, and the executor that has it. */
export interface Held {
  readonly key: string;
  readonly holder: string;
}

export interface Bucket {
  readonly shuffleId: number;
  readonly partitioner: Partitioner | 'dealt';
  readonly index: number;
}

/** All that an executor needs to compute one partition, as plain data. */
export type Recipe =
  | { readonly kind: 'value'; readonly value: unknown }
  | { readonly kind: 'shared'; readonly key: string }
  | {
      readonly kind: 'map';
      readonly input: Recipe;
      readonly step: string;
      readonly args: unknown;
      readonly partition: number;
    }
  | { readonly kind: 'merge'; readonly inputs: readonly Recipe[] }
  | { readonly kind: 'keep'; readonly input: Recipe; readonly key: string }
  | ({ readonly kind: 'held' } & Held)
  | { readonly kind: 'shuffle'; readonly bucket: Bucket; readonly sources: readonly Held[] };

export function keyOf({ dataset, partition }: Part<unknown>): string {
  return `${dataset.id}.${partition}`;
}

/** The partitions that one is made from within the same task. */
export function parentsOf({ dataset: { lineage }, partition }: Part<unknown>): Part<unknown>[] {
  switch (lineage.kind) {
    case 'map':
    case 'kept':
      return [{ dataset: lineage.parent, partition }];
    case 'merge':
      return [...lineage.groups[partition]];
    case 'pick':
      return [lineage.parts[partition]];
    default:
      return [];
  }
}

export interface Inspection {
  /** Absent while a shuffle lacks some of its input. */
  readonly recipe: Recipe | undefined;
  /** The kept datasets that shuffles read, which must be whole first. */
  readonly shuffled: ReadonlySet<Dataset<unknown>>;
  /** The executor that holds its input, and so must run it. */
  readonly home: string | undefined;
  /** The kept partitions that it reads or makes. */
  readonly keys: readonly string[];
  /** The values that its executor must have been sent, by key. */
  readonly shared: ReadonlyMap<string, unknown>;
  /** What it does, in order. */
  readonly steps: readonly string[];
}

/** Follows a partition's lineage back to what the executors already hold. */
export function inspect(
  top: Part<unknown>,
  jobId: number,
  holderOf: (key: string) => string | undefined,
): Inspection {
  const shuffled = new Set<Dataset<unknown>>();
  const shared = new Map<string, unknown>();
  const keys: string[] = [];
  const steps: string[] = [];
  let home: string | undefined;
  let isReady = true;

  function visit(part: Part<unknown>): Recipe {
    const { dataset, partition } = part;
    const { lineage } = dataset;
    const inputs = (): Recipe[] => parentsOf(part).map(visit);
    switch (lineage.kind) {
      case 'values':
        return { kind: 'value', value: lineage.values[partition] };
      case 'shared': {
        const key = `${dataset.id} in job ${jobId}`;
        shared.set(key, lineage.value);
        return { kind: 'shared', key };
      }
      case 'map': {
        const [input] = inputs();
        steps.push(lineage.step);
        return { kind: 'map', input, step: lineage.step, args: lineage.args, partition };
      }
      case 'merge':
        return { kind: 'merge', inputs: inputs() };
      case 'pick':
        return inputs()[0];
      case 'kept': {
        const key = keyOf(part);
        const holder = holderOf(key);
        keys.push(key);
        home ??= holder;
        return holder ? { kind: 'held', key, holder } : { kind: 'keep', key, input: inputs()[0] };
      }
      case 'shuffle': {
        shuffled.add(lineage.parent);
        steps.push('shuffle');
        const sources = lineage.parent
          .parts()
          .map(keyOf)
          .map((key) => {
            keys.push(key);
            isReady &&= holderOf(key) !== undefined;
            return { key, holder: holderOf(key) as string };
          });
        return {
          kind: 'shuffle',
          sources,
          bucket: { shuffleId: dataset.id, partitioner: lineage.partitioner, index: partition },
        };
      }
    }
  }

  const recipe = visit(top);
  return { recipe: isReady ? recipe : undefined, shuffled, shared, home, keys, steps };
}
