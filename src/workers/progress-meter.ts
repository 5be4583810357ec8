import type { Progress } from '../common/job-options.ts';

/** No one knows how many stages are to come, so each takes this share of the way that is left. */
const STAGE_SHARE = 0.8;
const LEAST_STEP = 0.005;

export class ProgressMeter {
  readonly #report: (progress: Progress) => void;
  #fraction = 0;
  #target: number | undefined;
  #message: string | undefined;
  #reported: Progress | undefined;

  constructor(report: (progress: Progress) => void) {
    this.#report = report;
  }

  expect(fraction: number, message: string): void {
    this.#fraction = Math.max(this.#fraction, this.#target ?? 0);
    this.#target = Math.max(this.#fraction, Math.min(fraction, 1));
    this.#message = message;
  }

  /** Returns a function to call for each task that is done. */
  startStage(name: string, tasks: number): () => void {
    const step = (((this.#target ?? 1) - this.#fraction) * STAGE_SHARE) / tasks;
    const message = this.#message ?? name;
    this.#update(message);
    return () => {
      this.#fraction = Math.min(this.#fraction + step, 1);
      this.#update(message);
    };
  }

  #update(message: string): void {
    const last = this.#reported;
    if (last?.message === message && this.#fraction - last.fraction < LEAST_STEP) return;
    this.#report((this.#reported = { fraction: this.#fraction, message }));
  }
}
