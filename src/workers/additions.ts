import type { Addition } from '../engine/runtime/step.ts';

/** What a job's tasks have added to accumulators. A task that is run again counts once. */
export class Additions {
  readonly #byOrigin = new Map<string, Addition>();

  note(additions: readonly Addition[]): void {
    for (const addition of additions)
      this.#byOrigin.set(
        `${addition.accumulator} ${addition.work} ${addition.partition}`,
        addition,
      );
  }

  /** In an order that does not depend on which task ended first. */
  list(): Addition[] {
    return [...this.#byOrigin.values()].sort(
      (a, b) => a.work - b.work || a.partition - b.partition,
    );
  }
}
