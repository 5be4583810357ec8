import { randomId } from '../../common/ids.ts';
import { isTaken, withLease } from '../../common/lock.ts';
import type { HoldLease, Lease } from '../../common/lock.ts';
import { keyOf } from '../records.ts';
import type { Records } from '../records.ts';

/** Runs `work` while no other tab holds the lock of that name. It rejects if the signal comes first. */
export type Lock = (name: string, signal: AbortSignal, work: () => Promise<void>) => Promise<void>;

function leaseOn(records: Records, name: string): HoldLease {
  const [key, holder] = [keyOf('lock', name), randomId(2)];
  return (millis) =>
    records.transact(async (stored) => {
      if (isTaken(await stored.get<Lease>(key), holder)) return false;
      stored.put(key, millis > 0 ? { holder, expires: Date.now() + millis } : undefined);
      return true;
    });
}

export function lockFor(records: Records, workspace: string, persistent: boolean): Lock {
  const locks = persistent ? globalThis.navigator?.locks : undefined;
  return async (name, signal, work) =>
    locks
      ? locks.request(`percik/${workspace}/${name}`, { signal }, work)
      : withLease(leaseOn(records, name), signal, work);
}
