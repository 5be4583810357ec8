/** Where a table's rows or an RDD's items are kept. */
export interface StorageLevel {
  readonly useDisk: boolean;
  readonly useMemory: boolean;
  readonly useOffHeap: boolean;
  readonly deserialized: boolean;
  readonly replication: number;
}

/** There is one level: in memory, with what does not fit on disk. */
export function storageLevelOf(isCached: boolean): StorageLevel {
  return {
    useDisk: isCached,
    useMemory: isCached,
    useOffHeap: false,
    deserialized: isCached,
    replication: 1,
  };
}
