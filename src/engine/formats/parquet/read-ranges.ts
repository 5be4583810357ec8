export interface ByteRange {
  readonly start: number;
  readonly end: number;
}

/** In a browser, starting a read costs about as much as reading this many bytes. */
const WIDEST_GAP = 256 * 1024;
/** No gap is read that is more than this share of what is wanted. */
const GAP_SHARE = 0.25;
const LONGEST_JOINED_READ = 64 * 2 ** 20;

/** The bytes of each range. Ranges that lie close together are got by one read. */
export async function readRanges(
  ranges: readonly ByteRange[],
  read: (start: number, end: number) => Promise<Uint8Array>,
): Promise<Uint8Array[]> {
  const wanted = ranges.reduce((sum, { start, end }) => sum + end - start, 0);
  const widestGap = Math.min(WIDEST_GAP, GAP_SHARE * wanted);
  const spans: { start: number; end: number; members: number[] }[] = [];
  for (const member of [...ranges.keys()].sort((a, b) => ranges[a].start - ranges[b].start)) {
    const { start, end } = ranges[member];
    const last = spans.at(-1);
    if (last && start - last.end <= widestGap && end - last.start <= LONGEST_JOINED_READ) {
      last.end = Math.max(last.end, end);
      last.members.push(member);
    } else spans.push({ start, end, members: [member] });
  }
  const pieces = new Array<Uint8Array>(ranges.length);
  await Promise.all(
    spans.map(async ({ start, end, members }) => {
      const bytes = await read(start, end);
      for (const member of members)
        pieces[member] = bytes.subarray(ranges[member].start - start, ranges[member].end - start);
    }),
  );
  return pieces;
}
