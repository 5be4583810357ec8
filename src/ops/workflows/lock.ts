import { checkHolder, withLease } from '../../common/lock.ts';
import type { ChangeLease, Fence, Lease } from '../../common/lock.ts';
import { keyOf } from '../records.ts';
import type { Records } from '../records.ts';

/** A tab's turn at a lock. */
export interface Turn {
  /** Aborted when the turn must end. */
  readonly signal: AbortSignal;
  /** Its transactions throw `LeaseLost` once another tab has taken over. */
  readonly records: Pick<Records, 'transact'>;
  /** Absent under a Web Lock, which cannot be lost. */
  readonly fence?: Fence;
}

/** Runs `work` while no other tab holds the lock of that name. It rejects if the signal comes first. */
export type Lock = (
  name: string,
  signal: AbortSignal,
  work: (turn: Turn) => Promise<void>,
) => Promise<void>;

export const leaseKey = (name: string): string => keyOf('lock', name);

function leaseAt(records: Records, key: string): ChangeLease {
  return (change) =>
    records.transact(async (stored) => {
      const changed = change(await stored.get<Lease>(key));
      if (changed) stored.put(key, changed);
      return changed !== undefined;
    });
}

function fenced(records: Records, { key, holder }: Fence): Turn['records'] {
  return {
    transact: (work) =>
      records.transact(async (stored) => {
        checkHolder(await stored.get<Lease>(key), holder);
        return work(stored);
      }),
  };
}

export function lockFor(records: Records, workspace: string, persistent: boolean): Lock {
  const locks = persistent ? globalThis.navigator?.locks : undefined;
  return async (name, signal, work) => {
    if (locks)
      return locks.request(`percik/${workspace}/${name}`, { signal }, () =>
        work({ signal, records }),
      );
    const key = leaseKey(name);
    return withLease(leaseAt(records, key), signal, (tenure) => {
      const fence = { key, holder: tenure.holder };
      return work({ signal: tenure.signal, records: fenced(records, fence), fence });
    });
  };
}
