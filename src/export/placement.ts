// Seeded draws follow from which partition a row is in, and where in it. Where a step can see that,
// the script is made to place rows as they were placed here, or else says that it cannot.
import { onEmptyStack } from '../common/graph.ts';
import type { JobOptions } from '../common/job-options.ts';
import { DataFrame } from '../engine/api/dataframe.ts';
import { withCaches } from '../engine/api/session.ts';
import type { Session } from '../engine/api/session.ts';
import { isPositional } from '../engine/expressions/definitions.ts';
import { refTo } from '../engine/expressions/expr.ts';
import type { Expr } from '../engine/expressions/expr.ts';
import { NOWHERE, transformUp } from '../engine/logical/walk.ts';
import { watchedJoinStrategy } from '../engine/physical/join-strategy.ts';
import type { JoinStrategy } from '../engine/physical/plan.ts';
import { splitCondition } from '../engine/physical/planner/join-condition.ts';
import { exprsOf, inputsOf } from '../engine/logical/plan.ts';
import type { Join, Plan } from '../engine/logical/plan.ts';
import { postOrder } from '../engine/logical/walk.ts';
import type { Lineage } from './lineage.ts';

export interface Placement {
  /** The rows that a step gives are in so many partitions, by the hash of these keys. */
  readonly partitions?: { readonly count: number; readonly keys: readonly Expr[] };
  readonly broadcastSide?: number;
}

interface Observer {
  /** As a note names it. */
  readonly name: string;
  /** The highest plan that has the same partitions as the one being looked at. */
  readonly top: Plan;
  readonly seesOrder: boolean;
  readonly seesPartitions: boolean;
}

const SHUFFLES: Partial<Record<Plan['kind'], string>> = {
  aggregate: 'a group-by',
  distinct: 'dropping duplicates',
  window: 'a window',
  join: 'a join',
  repartition: 'repartitioning',
};

export class Placements {
  readonly #found = new Map<Plan, Placement>();
  readonly #wanted = new Map<Plan, NonNullable<Placement['partitions']>>();
  readonly #seen = new Map<Plan, Set<string>>();

  constructor(
    private readonly lineage: Lineage,
    private readonly session: Session,
    private readonly options: JobOptions,
    private readonly notes: Set<string>,
  ) {}

  of(plan: Plan): Placement | undefined {
    return this.#found.get(plan);
  }

  async survey(): Promise<void> {
    const watch = (top: Plan, name: string, seesPartitions = true): Promise<void> =>
      this.#trace(top, { name, top, seesOrder: true, seesPartitions });
    for (const plan of this.lineage.plans) {
      if (plan.kind === 'sample') await watch(plan.input, plan.split ? 'a split' : 'a sample');
      else if (plan.kind === 'limit') await watch(plan.input, 'a limit', false);
      else if ('input' in plan && exprsOf(plan).some(isPositional))
        await watch(plan.input, 'random numbers and row ids');
    }
    for (const { estimator, dataset } of this.lineage.births)
      if ('seed' in estimator.params && estimator.kind !== 'ALS')
        await watch(dataset.plan, `the draws of ${estimator.kind}`);
    // The script's shuffles make one partition, unless they are pinned.
    for (const [plan, partitions] of this.#wanted)
      if (partitions.count > 1 || inputsOf(plan).some((input) => this.#isPlacedByKeys(input)))
        this.#found.set(plan, { partitions });
  }

  async #trace(plan: Plan, observer: Observer): Promise<void> {
    const seen = this.#seen.get(plan) ?? new Set();
    const key = `${observer.name} ${observer.seesOrder}`;
    if (seen.has(key)) return;
    this.#seen.set(plan, seen.add(key));
    return onEmptyStack(() => this.#traceStep(plan, observer));
  }

  async #traceStep(plan: Plan, observer: Observer): Promise<void> {
    switch (plan.kind) {
      case 'sort':
        if (!plan.global) return this.#trace(plan.input, { ...observer, seesOrder: false });
        if (observer.seesPartitions && (await this.#count(observer.top)) > 1)
          this.#doubt('cuts the rows of a large sort into other partitions', observer);
        return;
      case 'limit':
        return;
      case 'union':
        for (const top of plan.inputs) await this.#trace(top, { ...observer, top });
        return;
      case 'join':
        return this.#traceJoin(plan, observer);
      case 'aggregate':
        if (plan.keys.length === 0) return;
        return this.#pin(plan, plan.output.slice(0, plan.keys.length).map(refTo), observer);
      case 'distinct':
        return this.#pin(plan, plan.keys, observer);
      case 'window':
        return this.#pin(plan, plan.calls[0].keys, observer);
      case 'repartition':
        if (plan.directions) return this.#doubt('cuts its ranges at other values', observer);
        if (plan.keys.length > 0)
          return this.#pin(
            plan,
            plan.keys,
            plan.count ? { ...observer, seesPartitions: false } : observer,
          );
        if (plan.count !== 1)
          return this.#doubt('deals rows out to partitions in another way', observer);
        return this.#trace(plan.input, { ...observer, seesPartitions: false });
      default:
        if ('input' in plan) await this.#trace(plan.input, observer);
    }
  }

  async #traceJoin(plan: Join, observer: Observer): Promise<void> {
    const { keys } = splitCondition(plan);
    const strategy =
      (await this.#strategyOf(plan, observer.top)) ?? (await this.#strategyOf(plan, plan));
    if (strategy?.exchange === 'broadcast') {
      this.#found.set(plan, { broadcastSide: strategy.buildSide });
      if (plan.how === 'mark') this.#doubt('places the rows of a subquery otherwise', observer);
      return this.#trace(plan.inputs[1 - strategy.buildSide], observer);
    }
    if (plan.how === 'full' && (await this.#count(observer.top)) > 1)
      return this.#doubt('places the rows of a large full join otherwise', observer);
    return this.#pin(plan, keys[Number(plan.how === 'right')], observer);
  }

  /** How the join runs as a part of `top`, whose filters may have made its sides smaller. */
  #strategyOf(join: Join, top: Plan): Promise<JoinStrategy | null> {
    const plan = transformUp(
      withCaches(top, this.session),
      (node) =>
        node.kind === 'join' && node.output === join.output ? { ...node, isWatched: true } : node,
      NOWHERE,
    );
    const isCached = plan.kind === 'cache' && top === join;
    return this.session.run(
      watchedJoinStrategy,
      { plan: isCached ? plan.input : plan },
      this.options,
    );
  }

  async #pin(plan: Plan, keys: readonly Expr[], observer: Observer): Promise<void> {
    if (observer.seesOrder)
      this.#doubt(
        `orders rows otherwise after ${SHUFFLES[plan.kind]}`,
        observer,
        ' Sort them first.',
      );
    if (observer.seesPartitions)
      this.#wanted.set(plan, { count: await this.#count(observer.top), keys });
  }

  /** Spark leaves out a shuffle of rows that are already placed by some of its keys. */
  #isPlacedByKeys(top: Plan): boolean {
    return postOrder(top, ({ kind }) => kind === 'repartition').some((plan) => {
      if (plan.kind === 'range') return plan.partitions > 1;
      if (plan.kind === 'repartition') return plan.keys.length > 0;
      return (this.#wanted.get(plan)?.count ?? 1) > 1;
    });
  }

  #count(plan: Plan): Promise<number> {
    return new DataFrame(this.session, plan).getNumPartitions(this.options);
  }

  #doubt(cause: string, { name }: Observer, cure = ''): void {
    this.notes.add(`Spark ${cause}, so ${name} may come out differently.${cure}`);
  }
}
