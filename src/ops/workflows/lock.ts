import { randomId } from '../../common/ids.ts';
import { keyOf } from '../records.ts';
import type { Records } from '../records.ts';

/** Runs `work` while no other tab holds the lock of that name. It rejects if the signal comes first. */
export type Lock = (name: string, signal: AbortSignal, work: () => Promise<void>) => Promise<void>;

/** Longer than the minute for which a hidden tab's timers may wait. */
const LEASE_MILLIS = 90_000;
const RENEW_MILLIS = 2000;

/** A lease that its holder renews. A closed tab's is taken over only once it has run out. */
async function withLease(
  records: Records,
  name: string,
  signal: AbortSignal,
  work: () => Promise<void>,
): Promise<void> {
  const [key, holder] = [keyOf('lock', name), randomId(2)];
  const hold = (millis: number): Promise<boolean> =>
    records.transact(async (stored) => {
      const lease = await stored.get<{ holder: string; expires: number }>(key);
      if (lease && lease.holder !== holder && lease.expires > Date.now()) return false;
      stored.put(key, millis > 0 ? { holder, expires: Date.now() + millis } : undefined);
      return true;
    });
  while (!(await hold(LEASE_MILLIS))) {
    await new Promise((resolve) => setTimeout(resolve, RENEW_MILLIS));
    signal.throwIfAborted();
  }
  const renewal = setInterval(() => void hold(LEASE_MILLIS).catch(() => undefined), RENEW_MILLIS);
  try {
    await work();
  } finally {
    clearInterval(renewal);
    await hold(0);
  }
}

/** A Web Lock falls free the moment that its tab closes. Plain http has none, and gets leases. */
export function lockFor(records: Records, workspace: string, persistent: boolean): Lock {
  const locks = persistent ? globalThis.navigator?.locks : undefined;
  return async (name, signal, work) =>
    locks
      ? locks.request(`percik/${workspace}/${name}`, { signal }, work)
      : withLease(records, name, signal, work);
}
