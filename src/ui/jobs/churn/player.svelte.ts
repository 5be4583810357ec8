import type { Percik } from '../../../index.ts';
import { nextDay } from '../../../jobs/churn/loop.ts';
import { choosePlan, readPlan, stateOf } from '../../../jobs/churn/state.ts';
import type { DriftPlan } from '../../../jobs/churn/turn.ts';
import { askingBeforeUnload, Task } from '../../parts/task.svelte.ts';

/** Lets a loop's days pass. It outlives the page, so they go on while the user looks elsewhere. */
export class Player {
  readonly task = new Task();
  /** Undefined until it has been read. */
  plan = $state.raw<DriftPlan>();
  readonly #spark: Percik;
  #loopId = '';
  /** Readings and choices of the plan, which take turns. */
  #planning: Promise<unknown> = Promise.resolve();
  #choices = 0;

  constructor(spark: Percik) {
    this.#spark = spark;
  }

  /** Turns to a loop, and reads its plan, which another tab may have changed. */
  follow(loopId: string): void {
    if (loopId !== this.#loopId) {
      this.task.stop();
      this.task.error = undefined;
      this.plan = undefined;
      this.#loopId = loopId;
    }
    const choices = this.#choices;
    const read = async (): Promise<void> => {
      const plan = await readPlan(this.#spark, await stateOf(this.#spark, loopId));
      if (choices === this.#choices && loopId === this.#loopId) this.plan = plan;
    };
    // The page itself says why a loop cannot be read.
    this.#planning = this.#planning.then(read).catch(() => undefined);
  }

  /** It holds from the next batch on, also while days are playing. */
  choose(plan: DriftPlan): void {
    const loopId = this.#loopId;
    this.plan = plan;
    this.#choices++;
    this.#planning = this.#planning
      .then(async () => choosePlan(this.#spark, await stateOf(this.#spark, loopId), plan))
      .catch((error: unknown) => (this.task.error = (error as Error).message));
  }

  play(count: number): Promise<void> {
    const loopId = this.#loopId;
    return this.task.run('Starting the day', async ({ signal, onProgress }) => {
      const passDays = async (): Promise<void> => {
        for (let done = 0; done < count; done++) {
          const message = count > 1 ? `Playing day ${done + 1} of ${count}` : 'A day passes';
          onProgress({ fraction: done / count, message });
          await this.#planning;
          await nextDay(this.#spark, loopId, { signal });
        }
      };
      // A reload takes up a day that it has cut off, but not the days that were still to come.
      await (count > 1 ? askingBeforeUnload(passDays) : passDays());
    });
  }
}
