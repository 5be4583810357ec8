import { DataNodes } from './data-node.ts';
import { NameNode } from './name-node.ts';
import { Roster } from './roster.ts';
import type { OpenStore, Store } from './store.ts';
import { TabLocks } from './tab-locks.ts';
import type { StorageEvent, StorageOptions } from './types.ts';

/** The open databases of a workspace, which every part of the file system works on. */
export class Workspace {
  /** The name node's database. */
  readonly store: Store;
  readonly names: NameNode;
  readonly roster: Roster;
  readonly dataNodes: DataNodes;
  readonly locks: TabLocks;
  /** Counts this tab's writes to the names. */
  edits = 0;
  readonly #life = new AbortController();
  readonly closed = this.#life.signal;

  constructor(
    readonly options: StorageOptions,
    readonly persistent: boolean,
    readonly tell: (event: StorageEvent) => void,
    store: Store,
    openStore: OpenStore,
  ) {
    this.store = {
      read: (work) => store.read(work),
      write: (work) => store.write(work).finally(() => this.edits++),
      close: () => store.close(),
    };
    this.names = new NameNode(this.store);
    this.roster = new Roster(this.store);
    this.dataNodes = new DataNodes(openStore);
    this.locks = new TabLocks(options.name, store, persistent, this.closed);
  }

  async liveNodeIds(): Promise<string[]> {
    return (await this.roster.list()).filter(({ live }) => live).map(({ id }) => id);
  }

  close(): void {
    this.#life.abort();
    this.store.close();
    this.dataNodes.close();
  }
}
