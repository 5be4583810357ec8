import { ops } from '../../index.ts';
import type { Percik } from '../../index.ts';
import { morningOf } from './days.ts';
import { storedTime } from './state.ts';

/** The simulated time as it is stored. Another tab may move it on, and a restored backup back. */
export class StoredClock implements ops.Clock {
  readonly #spark: Percik;
  #clock = new ops.ManualClock();
  #reading: Promise<unknown> = Promise.resolve();

  constructor(spark: Percik) {
    this.#spark = spark;
  }

  now(): number {
    return this.#clock.now();
  }

  at(time: number, callback: () => void): () => void {
    return this.#clock.at(time, callback);
  }

  /** Readings take turns, so that an older one never overtakes a newer. */
  refresh(): Promise<void> {
    const reading = this.#reading.then(async () => {
      const time = (await storedTime(this.#spark)) ?? morningOf(Date.now());
      if (time < this.now()) this.#clock = new ops.ManualClock(time);
      else this.#clock.advance(time - this.now());
    });
    this.#reading = reading.catch(() => undefined);
    return reading;
  }
}
