import { DataNodes } from './data-node.ts';
import { fencedStore, signDataNode } from './fenced-store.ts';
import { NameNode } from './name-node.ts';
import { Roster } from './roster.ts';
import type { OpenStore, Store } from './store.ts';
import { TabLocks } from './tab-locks.ts';
import type { StorageEvent, StorageOptions } from './types.ts';

/** The workspace as the tab whose turn it is to move replicas sees it. */
export type Upkeep = Pick<Workspace, 'store' | 'names' | 'roster' | 'dataNodes' | 'tell'>;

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

  /**
   * Only one tab at a time may move replicas, or two could each trim the copy that the other kept.
   * `work` must write through its argument, and is run again if another tab takes over meanwhile.
   */
  upkeep<T>(work: (upkeep: Upkeep) => Promise<T>): Promise<T> {
    return this.locks.upkeep((holder) => work(holder ? this.#fenced(holder) : this));
  }

  #fenced(holder: string): Upkeep {
    const store = fencedStore(this.store, holder);
    const dataNodes = new DataNodes((id) =>
      this.dataNodes.ask(id, (node) => signDataNode(node.store, store, holder)),
    );
    return {
      store,
      dataNodes,
      names: new NameNode(store),
      roster: new Roster(store),
      tell: this.tell,
    };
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
