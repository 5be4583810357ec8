/** What a shell printed, without what changes from run to run or from one cluster to another. */
export function steady(text) {
  return text
    .replace(/^Usage: [^]*/m, '')
    .replace(/^(Connecting to namenode|WARNING: the waiting|-setrep: For input).*\n/gm, '')
    .replace(/\.\.\.\n?\.* done/g, '... done')
    .replace(/ \(auth:.*? for path/, ' for path')
    .replace(/localhost:\d+/g, 'localhost:9000')
    .replace(/\d{4}-\d\d-\d\d \d\d:\d\d|\w{3} \w{3} \d\d [\d:]{8} \w+ \d{4}|Never/g, '<time>')
    .replace(/\d+ milliseconds/, '<n> milliseconds')
    .replace(/(BP-\S+?:)?blk_[\w-]+/g, '<block>')
    .replace(/(?<=DatanodeInfoWithStorage\[).*?(?=,DISK)|(?<=^Name: ).*/gm, '<node>')
    .replace(/(?<=(Capacity|Used|Remaining): )\d+ \([\d.]+ [KMGT]?B\)/g, '<size>')
    .replace(/(?<=%: )\d+\.\d\d%|(?<=Num of Blocks: |deletion blocks: )\d+/g, '<n>')
    .replace(/^Filesystem .*\nhdfs:.*/, (table) =>
      table.replace(/ +[\d.]+( [KMGT]|%)?/g, ' <n>').replace(/ +/g, ' '),
    );
}
