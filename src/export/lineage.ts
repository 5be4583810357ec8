import { inputsOf } from '../engine/logical/plan.ts';
import type { Plan } from '../engine/logical/plan.ts';
import { applicationsOf, birthOf, stagesWithin } from '../ml/lineage.ts';
import type { Birth } from '../ml/lineage.ts';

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
    if (this.plans.has(plan)) return;
    this.plans.add(plan);
    for (const { stage } of applicationsOf(plan)) this.addStage(stage);
    for (const input of this.inputsOf(plan)) this.addPlan(input);
  }

  addStage(stage: object): void {
    if (this.stages.has(stage)) return;
    this.stages.add(stage);
    const birth = birthOf(stage);
    if (birth) {
      this.births.add(birth);
      this.addPlan(birth.dataset.plan);
      if (birth.parent) this.addStage(birth.parent);
    }
    for (const inner of stagesWithin(stage)) this.addStage(inner);
  }
}
