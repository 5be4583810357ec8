import { invalidArgument } from '../../common/arguments.ts';

/** Times are milliseconds since 1970. */
export interface Clock {
  now(): number;
  /** Calls back once, at that time or soon after, and never at once. Returns a function that cancels. */
  at(time: number, callback: () => void): () => void;
  /** For a clock whose time is kept elsewhere, such as in a file. It is awaited before a run gets its date. */
  refresh?(): Promise<void>;
}

export function isTime(time: unknown): boolean {
  const isKind = time instanceof Date || typeof time === 'number';
  return isKind && Number.isFinite(new Date(time).getTime());
}

/** A timer stands still while the machine sleeps, and overflows at 25 days, so the time is looked at this often. */
const LONGEST_WAIT = 30_000;

export const REAL_CLOCK: Clock = {
  now: () => Date.now(),
  at(time, callback) {
    const wait = (): ReturnType<typeof setTimeout> =>
      setTimeout(
        () => (Date.now() >= time ? callback() : (timer = wait())),
        Math.min(LONGEST_WAIT, time - Date.now()),
      );
    let timer = wait();
    return () => clearTimeout(timer);
  },
};

/** A clock that moves only when told, for tests and for playing a month in a minute. */
export class ManualClock implements Clock {
  #now: number;
  readonly #alarms = new Set<{ time: number; callback: () => void }>();

  constructor(start: number | Date = 0) {
    this.#now = Number(start);
    if (!Number.isFinite(this.#now))
      throw invalidArgument(
        `A clock cannot start at ${String(start)}. Give a Date, or milliseconds since 1970.`,
      );
  }

  now(): number {
    return this.#now;
  }

  at(time: number, callback: () => void): () => void {
    const alarm = { time, callback };
    this.#alarms.add(alarm);
    queueMicrotask(() => this.#ring());
    return () => this.#alarms.delete(alarm);
  }

  advance(millis: number): void {
    if (!(millis >= 0 && millis < Infinity))
      throw invalidArgument(
        `A clock cannot advance by ${String(millis)}. Give milliseconds, 0 or more.`,
      );
    this.#now += millis;
    this.#ring();
  }

  #ring(): void {
    const due = [...this.#alarms]
      .filter(({ time }) => time <= this.#now)
      .sort((a, b) => a.time - b.time);
    for (const alarm of due) if (this.#alarms.delete(alarm)) alarm.callback();
  }
}
