import { inputsOf } from '../engine/logical/plan.ts';
import type { Plan } from '../engine/logical/plan.ts';
import { applicationsOf, birthOf, stagesWithin } from '../ml/lineage.ts';
import type { Birth } from '../ml/lineage.ts';

type Origin = { readonly plan: Plan } | { readonly stage: object };

/** All that some tables and models were made from. */
export class Lineage {
  readonly plans = new Set<Plan>();
  readonly births = new Set<Birth>();
  readonly stages = new Set<object>();

  /** `sources` gives, for a stored table, the plan whose rows were written to it. */
  constructor(readonly sources: ReadonlyMap<Plan, Plan>) {}

  inputsOf(plan: Plan): readonly Plan[] {
    const source = this.sources.get(plan);
    return source ? [source] : inputsOf(plan);
  }

  addPlan(plan: Plan): void {
    this.#add({ plan });
  }

  addStage(stage: object): void {
    this.#add({ stage });
  }

  #add(first: Origin): void {
    const pending = [first];
    for (let next = pending.pop(); next; next = pending.pop()) {
      const origins = 'plan' in next ? this.#notePlan(next.plan) : this.#noteStage(next.stage);
      for (const origin of origins.reverse()) pending.push(origin);
    }
  }

  /** Gives what the plan was made from, unless it is known already. */
  #notePlan(plan: Plan): Origin[] {
    if (this.plans.has(plan)) return [];
    this.plans.add(plan);
    return [
      ...applicationsOf(plan).map(({ stage }) => ({ stage })),
      ...this.inputsOf(plan).map((input) => ({ plan: input })),
    ];
  }

  #noteStage(stage: object): Origin[] {
    if (this.stages.has(stage)) return [];
    this.stages.add(stage);
    const birth = birthOf(stage);
    if (birth) this.births.add(birth);
    return [
      ...(birth ? [{ plan: birth.dataset.plan }] : []),
      ...(birth?.parent ? [{ stage: birth.parent }] : []),
      ...stagesWithin(stage).map((inner) => ({ stage: inner })),
    ];
  }
}
