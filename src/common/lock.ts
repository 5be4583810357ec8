import { PercikError } from './errors.ts';
import { randomId } from './ids.ts';

export interface Lease {
  readonly holder: string;
  readonly expires: number;
}

/** In one transaction, stores what `change` makes of the lease, if anything, and tells whether it did. */
export type ChangeLease = (change: (lease?: Lease) => Lease | undefined) => Promise<boolean>;

/** One spell of holding a lease. Each write checks its `holder` in the write's own transaction. */
export interface Tenure {
  readonly holder: string;
  /** Aborted when the lease is lost, or the caller's own signal comes. */
  readonly signal: AbortSignal;
}

export class LeaseLost extends PercikError {
  constructor() {
    super(
      'ABORTED',
      'This tab stood still so long that another took over its work, so its change was not stored. The other tab does the work again.',
    );
  }
}

/** Longer than the minute for which a hidden tab's timers may wait. */
const LEASE_MILLIS = 90_000;
const RENEW_MILLIS = 2000;
/** Kept in place of a deletion, after which a record's revisions would repeat. */
const FREE: Lease = { holder: '', expires: 0 };

/** A lease that has run out is still good until another takes it. */
export function checkHolder(lease: Pick<Lease, 'holder'> | undefined, holder: string): void {
  if (lease?.holder !== holder) throw new LeaseLost();
}

/**
 * Stands in for a Web Lock, which plain http lacks. A lock falls free the moment that its tab
 * closes, but a lease only once it has run out. Work that throws `LeaseLost` waits for a new turn.
 */
export async function withLease<T>(
  change: ChangeLease,
  signal: AbortSignal,
  work: (tenure: Tenure) => Promise<T>,
): Promise<T> {
  // Work that blocks its thread for a whole term would otherwise pass between two tabs for ever.
  for (let term = LEASE_MILLIS; ; term *= 2) {
    try {
      return await holdOnce(change, term, signal, work);
    } catch (error) {
      if (!(error instanceof LeaseLost)) throw error;
      signal.throwIfAborted();
    }
  }
}

async function holdOnce<T>(
  change: ChangeLease,
  term: number,
  signal: AbortSignal,
  work: (tenure: Tenure) => Promise<T>,
): Promise<T> {
  const holder = randomId(2);
  const fresh = (): Lease => ({ holder, expires: Date.now() + term });
  while (!(await change((lease) => (lease && lease.expires > Date.now() ? undefined : fresh())))) {
    await new Promise((resolve) => setTimeout(resolve, RENEW_MILLIS));
    signal.throwIfAborted();
  }

  const ending = new AbortController();
  let renewed = Date.now();
  async function renew(): Promise<void> {
    try {
      if (await change((lease) => (lease?.holder === holder ? fresh() : undefined)))
        renewed = Date.now();
      else ending.abort(new LeaseLost());
    } catch {
      if (Date.now() - renewed >= term) ending.abort(new LeaseLost());
    }
  }
  const stop = (): void => ending.abort(signal.reason);
  if (signal.aborted) stop();
  signal.addEventListener('abort', stop);
  const renewal = setInterval(() => void renew(), RENEW_MILLIS);
  try {
    return await work({ holder, signal: ending.signal });
  } finally {
    clearInterval(renewal);
    signal.removeEventListener('abort', stop);
    await change((lease) => (lease?.holder === holder ? FREE : undefined));
  }
}

/** The record of a lease, and who must still hold it for a write to be stored. */
export interface Fence {
  readonly key: string;
  readonly holder: string;
}

/** A signal carries its task's fence to the writes that it is passed to, in the page and the driver. */
export const fences = new WeakMap<AbortSignal, Fence>();
