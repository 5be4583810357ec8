import type { Batch } from '../columns/column.ts';
import type { AggregateExpr, Call, Expr, Field, WindowExpr } from '../expressions/expr.ts';
import type { Source } from './source.ts';
import type { TableStatistics } from './statistics/statistics.ts';
import type { Direction } from '../compute/sort-rows.ts';
import type { RddPlan } from './rdd-plan.ts';

interface Node {
  readonly output: readonly Field[];
}

interface Unary extends Node {
  readonly input: Plan;
}

export interface Scan extends Node {
  readonly kind: 'scan';
  readonly source: Source;
  /** The source's column behind each output field. */
  readonly columns: readonly number[];
}

export interface Values extends Node {
  readonly kind: 'values';
  readonly partitions: readonly Batch[];
  /** It then stands for the latest level of the recursion with this id. */
  readonly levelOf?: number;
  /** PySpark would make an RDD of these rows, and so not know their size. */
  readonly isParallelized?: boolean;
}

export interface Range extends Node {
  readonly kind: 'range';
  readonly start: number;
  readonly step: number;
  readonly count: number;
  readonly partitions: number;
}

export interface FromRdd extends Node {
  readonly kind: 'rdd';
  readonly rdd: RddPlan;
  /** The one item of each partition is then a batch that Python has built. */
  readonly isPython?: boolean;
}

export interface Project extends Unary {
  readonly kind: 'project';
  readonly exprs: readonly Expr[];
}

/** Gives the keys and then the aggregates. */
export interface Aggregate extends Unary {
  readonly kind: 'aggregate';
  readonly keys: readonly Expr[];
  readonly aggregates: readonly AggregateExpr[];
}

/** Gives, for each row of the input, one row for each list of expressions. */
export interface Expand extends Unary {
  readonly kind: 'expand';
  readonly rows: readonly (readonly Expr[])[];
  /** For `describe`: what the rows say, of the table below the aggregation. */
  readonly summary?: { readonly statistics: readonly string[]; readonly fields: readonly Field[] };
  /** For grouping sets: the keys that each list keeps. The rows may then come in any order. */
  readonly sets?: readonly (readonly number[])[];
}

/** Gives the rows of its first input, and then those that the second makes of each level before. */
export interface Recursion extends Node {
  readonly kind: 'recursion';
  readonly name: string;
  readonly id: number;
  readonly inputs: readonly Plan[];
  readonly mostLevels?: number;
  /** It may stop when it has this many. */
  readonly enoughRows?: number;
}

export interface Cache extends Unary {
  readonly kind: 'cache';
  readonly name: string;
  /** Measured on the executors, for a query that has joins to order. */
  readonly statistics?: TableStatistics;
}

export interface Filter extends Unary {
  readonly kind: 'filter';
  readonly condition: Expr;
}

/** Keeps the first row for each combination of keys. */
export interface Distinct extends Unary {
  readonly kind: 'distinct';
  readonly keys: readonly Expr[];
}

export interface Sort extends Unary {
  readonly kind: 'sort';
  readonly keys: readonly Expr[];
  readonly directions: readonly Direction[];
  /** Otherwise each partition is sorted on its own. */
  readonly global: boolean;
}

/** Draws a number for each row, and keeps those in `[low, high)`. */
export interface Sample extends Unary {
  readonly kind: 'sample';
  readonly low: number;
  readonly high: number;
  readonly seed: bigint;
  /** Then each row comes `high` times on average. */
  readonly withReplacement?: boolean;
  /** For a part of a `randomSplit`. */
  readonly split?: { readonly weights: readonly number[]; readonly index: number };
}

export interface Limit extends Unary {
  readonly kind: 'limit';
  readonly offset: number;
  /** May be infinite. */
  readonly count: number;
}

/** By the hash of `keys`; or with none, by dealing rows out or only by merging partitions. */
export interface Repartition extends Unary {
  readonly kind: 'repartition';
  readonly keys: readonly Expr[];
  /** Left out, it follows from the number of rows. */
  readonly count: number | undefined;
  readonly shuffles: boolean;
  /** With these, each partition gets a range of the keys. */
  readonly directions?: readonly Direction[];
}

/** Asks the next join above to send these rows whole to every task, however many they are. */
export interface Broadcast extends Unary {
  readonly kind: 'broadcast';
}

/** `mark` gives each left row once, with one more field that says whether it has a match. */
export type JoinKind = 'inner' | 'left' | 'right' | 'full' | 'semi' | 'anti' | 'mark';

export interface Join extends Node {
  readonly kind: 'join';
  readonly inputs: readonly Plan[];
  readonly how: JoinKind;
  /** Lets the exporter find this join again in the physical plan. */
  readonly isWatched?: boolean;
  readonly condition: Expr | undefined;
}

/** Computes calls of `over` that share their keys and order. */
export interface Windowed extends Unary {
  readonly kind: 'window';
  readonly calls: readonly WindowExpr[];
  readonly results: readonly Field[];
}

export interface Generate extends Unary {
  readonly kind: 'generate';
  readonly generator: Call;
  readonly results: readonly Field[];
}

export interface Union extends Node {
  readonly kind: 'union';
  readonly inputs: readonly Plan[];
  /** For each input, the ids of the fields that fill the output. */
  readonly columns: readonly (readonly number[])[];
}

/** These only choose or order rows. */
export type RowPicker = Filter | Distinct | Sort | Sample | Limit | Repartition | Broadcast;

/** These give any selection of their inputs' fields and of those that they add. */
export type Selective = RowPicker | Join | Windowed | Generate;

/** A query, as plain data. */
export type Plan =
  | Scan
  | Values
  | Range
  | FromRdd
  | Project
  | Aggregate
  | Expand
  | Union
  | Cache
  | Recursion
  | Selective;

/** What rules, the planner and the exporter need to know of a kind of node. */
interface Traits<Kind extends Plan> {
  /** Its output is any selection of the columns of its `input`, or of those and what it `added`; or its `own`. */
  readonly columns: Kind extends RowPicker ? 'input' : Kind extends Selective ? 'added' : 'own';
  /** Whether each of its partitions is made from the same partition of its one input. */
  keepsPartitions(plan: Kind): boolean;
  /** The properties that hold its expressions, with each expression changed. */
  mapExprs(plan: Kind, change: (expr: Expr) => Expr): Partial<Kind>;
}

const always = (): boolean => true;
const never = (): boolean => false;
const noExprs = (): object => ({});

function mapKeys(
  { keys }: Distinct | Sort | Repartition,
  change: (expr: Expr) => Expr,
): { keys: Expr[] } {
  return { keys: keys.map(change) };
}

const TRAITS: { readonly [Kind in Plan as Kind['kind']]: Traits<Kind> } = {
  scan: { columns: 'own', keepsPartitions: never, mapExprs: noExprs },
  values: { columns: 'own', keepsPartitions: never, mapExprs: noExprs },
  range: { columns: 'own', keepsPartitions: never, mapExprs: noExprs },
  rdd: { columns: 'own', keepsPartitions: never, mapExprs: noExprs },
  union: { columns: 'own', keepsPartitions: never, mapExprs: noExprs },
  recursion: { columns: 'own', keepsPartitions: never, mapExprs: noExprs },
  cache: { columns: 'own', keepsPartitions: always, mapExprs: noExprs },
  project: {
    columns: 'own',
    keepsPartitions: always,
    mapExprs: ({ exprs }, change) => ({ exprs: exprs.map(change) }),
  },
  aggregate: {
    columns: 'own',
    keepsPartitions: never,
    mapExprs: ({ keys, aggregates }, change) => ({
      keys: keys.map(change),
      aggregates: aggregates.map(change) as typeof aggregates,
    }),
  },
  expand: {
    columns: 'own',
    keepsPartitions: always,
    mapExprs: ({ rows }, change) => ({ rows: rows.map((row) => row.map(change)) }),
  },
  filter: {
    columns: 'input',
    keepsPartitions: always,
    mapExprs: ({ condition }, change) => ({ condition: change(condition) }),
  },
  distinct: { columns: 'input', keepsPartitions: never, mapExprs: mapKeys },
  sort: { columns: 'input', keepsPartitions: ({ global }) => !global, mapExprs: mapKeys },
  sample: { columns: 'input', keepsPartitions: always, mapExprs: noExprs },
  broadcast: { columns: 'input', keepsPartitions: always, mapExprs: noExprs },
  limit: { columns: 'input', keepsPartitions: never, mapExprs: noExprs },
  repartition: { columns: 'input', keepsPartitions: never, mapExprs: mapKeys },
  join: {
    columns: 'added',
    keepsPartitions: never,
    mapExprs: ({ condition }, change) => ({ condition: condition && change(condition) }),
  },
  window: {
    columns: 'added',
    keepsPartitions: never,
    mapExprs: ({ calls }, change) => ({ calls: calls.map(change) as typeof calls }),
  },
  generate: {
    columns: 'added',
    keepsPartitions: always,
    mapExprs: ({ generator }, change) => ({ generator: change(generator) as typeof generator }),
  },
};

function traitsOf(plan: Plan): Traits<Plan> {
  return TRAITS[plan.kind] as Traits<Plan>;
}

export function isRowPicker(plan: Plan): plan is RowPicker {
  return traitsOf(plan).columns === 'input';
}

export function isSelective(plan: Plan): plan is Selective {
  return traitsOf(plan).columns !== 'own';
}

/** Whether each of a node's partitions is made from the same partition of its one input. */
export function keepsPartitions(plan: Plan): boolean {
  return traitsOf(plan).keepsPartitions(plan);
}

/**
 * The node with each of its expressions changed, or the same node if none is. An aggregate, a window
 * function or a generator must stay one.
 */
export function mapExprs<Kind extends Plan>(plan: Kind, change: (expr: Expr) => Expr): Kind {
  let isChanged = false;
  const changes = traitsOf(plan).mapExprs(plan, (expr) => {
    const changed = change(expr);
    isChanged ||= changed !== expr;
    return changed;
  });
  return isChanged ? { ...plan, ...changes } : plan;
}

/** The expressions that a node evaluates over its inputs. */
export function exprsOf(plan: Plan): readonly Expr[] {
  const exprs: Expr[] = [];
  mapExprs(plan, (expr) => {
    exprs.push(expr);
    return expr;
  });
  return exprs;
}

export function inputsOf(plan: Plan): readonly Plan[] {
  return 'input' in plan ? [plan.input] : 'inputs' in plan ? plan.inputs : [];
}

export function mapInputs(plan: Plan, change: (input: Plan, index: number) => Plan): Plan {
  const given = inputsOf(plan);
  const inputs = given.map((input, index) => change(input, index));
  if (inputs.every((input, index) => input === given[index])) return plan;
  return { ...plan, ...('input' in plan ? { input: inputs[0] } : { inputs }) };
}

const identities = new WeakMap<Plan, number>();
let lastIdentity = 0;

/** A number that stands for this very plan, in data that must stay plain. */
export function identityOf(plan: Plan): number {
  // A column that was taken from a table is still its own after a hint.
  if (plan.kind === 'broadcast') return identityOf(plan.input);
  if (!identities.has(plan)) identities.set(plan, ++lastIdentity);
  return identities.get(plan) as number;
}

export function idsOf(fields: readonly Field[]): number[] {
  return fields.map(({ id }) => id);
}
