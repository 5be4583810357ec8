// Every RDD method is made of these few primitives. What a primitive does to the items of a
// partition is its `Work`, and the primitives themselves never look at an item.
import type { UserCode } from '../functions/user-code.ts';
import type { Plan } from './plan.ts';

/** An accumulator as an executor needs it. With no `add`, values are added by `+`. */
export interface AccumulatorSpec {
  readonly id: number;
  readonly zero: unknown;
  readonly add?: UserCode;
}

/** What a user's functions were handed, each by its name. */
export interface Scope {
  readonly values: Readonly<Record<string, unknown>>;
  /** The text of each helper function. */
  readonly helpers: Readonly<Record<string, string>>;
  readonly accumulators: Readonly<Record<string, AccumulatorSpec>>;
}

/** A built-in operation on partitions, with the user's functions and the plain data that it needs. */
export interface Work {
  readonly operation: string;
  /** The method that the user called, for messages and the names of stages. */
  readonly caller: string;
  readonly sources: readonly string[];
  readonly scope: Scope;
  readonly data: unknown;
}

/** A job that runs first. `each` sums up every partition, and `all` those summaries, for the work to come. */
export interface Survey {
  readonly each: Work;
  readonly all: Work;
}

interface Derived {
  readonly inputs: readonly RddPlan[];
  readonly survey?: Survey;
}

/** `work` gets the partitions of one index from all its inputs, or, if they are crossed, each pair of partitions. */
export interface MapPartitions extends Derived {
  readonly kind: 'map';
  readonly work: Work;
  readonly isCrossed?: boolean;
}

/** `deal` turns a partition into `count` piles. `work` then gets the piles of one index, joined for each input. */
export interface Shuffle extends Derived {
  readonly kind: 'shuffle';
  readonly deal: Work;
  readonly work: Work;
  /** By default, as many as the input with the most has. */
  readonly count?: number;
  /** The name under which the piles of its one input are kept for later jobs, while there is room. */
  readonly name?: string;
}

export interface TextFiles {
  readonly kind: 'textFile' | 'wholeTextFiles';
  readonly path: string;
  readonly least: number;
}

/** How an RDD is made, as plain data. A node with no `label` is a part of the next that has one. */
export type RddPlan = { readonly label?: string } & (
  | { readonly kind: 'parallelize'; readonly slices: readonly (readonly unknown[])[] }
  | TextFiles
  | { readonly kind: 'read'; readonly reader: string; readonly args: unknown }
  | { readonly kind: 'rows'; readonly plan: Plan; readonly asBatches?: boolean }
  | MapPartitions
  | Shuffle
  | ({ readonly kind: 'union' } & Derived)
  | ({ readonly kind: 'coalesce'; readonly count: number } & Derived)
  | ({ readonly kind: 'cache'; readonly name: string } & Derived)
);

/** One partition of an RDD. */
export interface Items<T = unknown> {
  readonly items: readonly T[];
}

export function rddInputsOf(plan: RddPlan): readonly RddPlan[] {
  return 'inputs' in plan ? plan.inputs : [];
}
