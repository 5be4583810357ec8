/** List `i` is `members[offsets[i] .. offsets[i + 1]]`. An item is its rank among the frequent ones. */
export interface ItemLists {
  readonly offsets: Int32Array;
  readonly members: Int32Array;
}

export function packLists(lists: readonly (readonly number[])[]): ItemLists {
  const offsets = new Int32Array(lists.length + 1);
  lists.forEach(({ length }, i) => (offsets[i + 1] = offsets[i] + length));
  return { offsets, members: Int32Array.from(lists.flat()) };
}

export function unpackLists({ offsets, members }: ItemLists): number[][] {
  return Array.from(offsets.subarray(1), (end, i) => Array.from(members.subarray(offsets[i], end)));
}
