/** Takes or renews a lease for so long, unless another has it. 0 gives it up. */
export type HoldLease = (millis: number) => Promise<boolean>;

export interface Lease {
  readonly holder: string;
  readonly expires: number;
}

/** Longer than the minute for which a hidden tab's timers may wait. */
const LEASE_MILLIS = 90_000;
const RENEW_MILLIS = 2000;

export function isTaken(lease: Lease | undefined, asker: string): boolean {
  return lease !== undefined && lease.holder !== asker && lease.expires > Date.now();
}

/**
 * Stands in for a Web Lock, which plain http lacks. A lock falls free the moment that its tab
 * closes, but a lease only once it has run out.
 */
export async function withLease<T>(
  hold: HoldLease,
  signal: AbortSignal,
  work: () => Promise<T>,
): Promise<T> {
  while (!(await hold(LEASE_MILLIS))) {
    await new Promise((resolve) => setTimeout(resolve, RENEW_MILLIS));
    signal.throwIfAborted();
  }
  const renewal = setInterval(() => void hold(LEASE_MILLIS).catch(() => undefined), RENEW_MILLIS);
  try {
    return await work();
  } finally {
    clearInterval(renewal);
    await hold(0);
  }
}
