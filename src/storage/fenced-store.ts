import { checkHolder } from '../common/lock.ts';
import type { Lease } from '../common/lock.ts';
import type { Store } from './store.ts';

/** The key, in each database, that names who may move replicas where there are no Web Locks. */
export const UPKEEP = 'upkeep';

/** A view of a store whose writes are refused once its `UPKEEP` names another holder. */
export function fencedStore(store: Store, holder: string): Store {
  return {
    read: (work) => store.read(work),
    write: (work) =>
      store.write(async (records) => {
        checkHolder(await records.get<Lease>(UPKEEP), holder);
        return work(records);
      }),
    close() {},
  };
}

/**
 * No transaction spans two databases, so a holder signs a data node before it first looks at it,
 * and then checks its lease. An earlier holder's write there has either been made, and is seen, or is refused.
 */
export async function signDataNode(node: Store, names: Store, holder: string): Promise<Store> {
  await node.write((records) => records.put(UPKEEP, { holder }));
  checkHolder(await names.read((records) => records.get<Lease>(UPKEEP)), holder);
  return fencedStore(node, holder);
}
