import type { PercikError } from '../common/errors.ts';
import type { Member, Pool } from './pool.ts';

/** While one task waits for a read or a shuffle, another can use the thread. */
const SLOTS = 2;

export interface Request {
  /** The executor that must run it, while that lives. */
  readonly home: string | undefined;
  /** Whether an executor with less to do may take it from its home. */
  readonly canMove: boolean;
  /** Never rejects. */
  run(member: Member): Promise<void>;
  isWithdrawn(): boolean;
  fail(error: PercikError): void;
}

/** Hands waiting tasks to executors that have a free slot, in order of arrival. */
export class Dispatcher {
  readonly #pool: Pool;
  readonly #waiting = new Set<Request>();

  constructor(pool: Pool) {
    this.#pool = pool;
  }

  submit(requests: readonly Request[]): void {
    for (const request of requests) this.#waiting.add(request);
    this.dispatch();
  }

  dispatch(): void {
    const { members, failure } = this.#pool;
    for (const request of this.#waiting) {
      if (request.isWithdrawn() || members.size === 0) {
        if (members.size === 0 && !failure) return;
        this.#waiting.delete(request);
        if (failure) request.fail(failure);
        continue;
      }
      const idlest = [...members.values()].reduce((a, b) => (b.running < a.running ? b : a));
      if (idlest.running >= SLOTS) return;
      const home = members.get(request.home ?? '') ?? idlest;
      const member = request.canMove && idlest.running < home.running ? idlest : home;
      if (member.running >= SLOTS) continue;
      this.#waiting.delete(request);
      member.running++;
      void request.run(member).then(() => {
        member.running--;
        this.dispatch();
      });
    }
  }
}
