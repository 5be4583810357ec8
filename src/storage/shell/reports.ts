import type { BlockInfo, DataNodeInfo, FileBlocks } from '../types.ts';
import { Misuse, USER } from './context.ts';
import type { Call, Command } from './context.ts';
import { asFloat, bothSizes, capacity, reportedTime } from './layout.ts';

// `hdfs fsck` and `hdfs dfsadmin`. Lines about what Percik lacks, such as racks, are left out.

type Block = BlockInfo & { readonly wanted: number };

function blocksOf(files: readonly FileBlocks[]): Block[] {
  return files.flatMap(({ blocks, replication }) =>
    blocks.map((block) => ({ ...block, wanted: replication })),
  );
}

const isMissing = ({ replicas, damaged }: Block): boolean => replicas.length + damaged.length === 0;
const isCorrupt = ({ replicas, damaged }: Block): boolean =>
  replicas.length === 0 && damaged.length > 0;
const isShort = ({ replicas, wanted }: Block): boolean =>
  replicas.length > 0 && replicas.length < wanted;

function total<T>(items: readonly T[], measure: (item: T) => number | boolean): number {
  return items.reduce((sum, item) => sum + Number(measure(item)), 0);
}

function faultOf(block: Block): string | undefined {
  const { id, size, wanted, replicas } = block;
  if (isMissing(block)) return `MISSING block blk_${id} of ${size} B`;
  if (isCorrupt(block)) return `CORRUPT block blk_${id}`;
  if (isShort(block))
    return `Under replicated blk_${id}. Target Replicas is ${wanted} but found ${replicas.length} live replica(s).`;
  return undefined;
}

function printFile(call: Call, file: FileBlocks): void {
  const { path, size, replication } = file;
  const blocks = blocksOf([file]);
  const faults = blocks.flatMap((block) => faultOf(block) ?? []);
  if (call.flags.has('-files'))
    call.print(
      `${path} ${size} bytes, replicated: replication=${replication}, ${blocks.length} block(s):${faults.length ? '' : '  OK'}`,
    );
  for (const fault of faults) call.print(`${path}: ${fault}`);
  if (!call.flags.has('-blocks')) return;
  blocks.forEach(({ id, size: length, replicas }, i) => {
    const places = call.flags.has('-locations')
      ? `  [${replicas.map((node) => `DatanodeInfoWithStorage[${node},DISK]`).join(', ')}]`
      : '';
    call.print(
      `${i}. blk_${id} len=${length} ${replicas.length > 0 ? `Live_repl=${replicas.length}${places}` : 'MISSING!'}`,
    );
  });
  call.print('');
}

function summaryOf(files: readonly FileBlocks[]): string[] {
  const blocks = blocksOf(files);
  const size = total(files, (file) => file.size);
  const share = (count: number, whole = blocks.length): string =>
    `${count} (${asFloat(whole && (100 * count) / whole)} %)`;
  const lacking = total(blocks.filter(isShort), ({ wanted, replicas }) => wanted - replicas.length);
  return [
    'Replicated Blocks:',
    ` Total size:\t${size} B`,
    ` Total files:\t${files.length}`,
    ` Total blocks (validated):\t${blocks.length}${blocks.length ? ` (avg. block size ${Math.floor(size / blocks.length)} B)` : ''}`,
    ` Minimally replicated blocks:\t${share(total(blocks, ({ replicas }) => replicas.length > 0))}`,
    ` Over-replicated blocks:\t${share(total(blocks, ({ replicas, wanted }) => replicas.length > wanted))}`,
    ` Under-replicated blocks:\t${share(total(blocks, isShort))}`,
    ` Average block replication:\t${asFloat(blocks.length && total(blocks, ({ replicas }) => replicas.length) / blocks.length)}`,
    ` Missing blocks:\t\t${total(blocks, isMissing)}`,
    ` Corrupt blocks:\t\t${total(blocks, isCorrupt)}`,
    ` Missing replicas:\t\t${share(
      lacking,
      total(blocks, ({ wanted }) => wanted),
    )}`,
  ];
}

export const fsck: Command = {
  usage: '[<path>] [-files] [-blocks] [-locations]',
  takes: [0, 1],
  async run(call) {
    const [shown, started] = [call.args[0] ?? '/', Date.now()];
    const top = await call.find(shown);
    if (!top) return call.output.warn(`File does not exist: ${shown}\n`);
    const files = await call.fs.blockMap(top.path, { verify: true, signal: call.options.signal });
    const byPath = new Map(files.map((file) => [file.path, file]));
    const items = await call.walk(top);
    call.print(`FSCK started by ${USER} for path ${top.path} at ${reportedTime(started)}\n`);
    for (const { path, isDirectory } of items) {
      const file = byPath.get(path);
      if (file) printFile(call, file);
      else if (isDirectory && call.flags.has('-files')) call.print(`${path} <dir>`);
    }
    const status = blocksOf(files).every(({ replicas }) => replicas.length > 0)
      ? 'HEALTHY'
      : 'CORRUPT';
    call.print(
      [
        `\nStatus: ${status}`,
        ` Number of data-nodes:\t${total(await call.fs.dataNodes(), ({ live }) => live)}`,
        ` Total dirs:\t\t\t${total(items, ({ isDirectory }) => isDirectory)}\n`,
        ...summaryOf(files),
        `FSCK ended at ${reportedTime(Date.now())} in ${Date.now() - started} milliseconds\n\n`,
        `The filesystem under path '${top.path}' is ${status}`,
      ].join('\n'),
    );
  },
};

function describeNode({ id, state, bytes, lastContact, blocks }: DataNodeInfo): string {
  return [
    `Name: ${id}`,
    `Decommission Status : ${state === 'retiring' ? 'Decommission in progress' : 'Normal'}`,
    `DFS Used: ${bothSizes(bytes)}`,
    `Last contact: ${lastContact === null ? 'Never' : reportedTime(lastContact)}`,
    `Num of Blocks: ${blocks}\n\n`,
  ].join('\n');
}

export const dfsadmin: Command = {
  usage: '[-report]',
  takes: [0, 0],
  async run(call) {
    if (!call.flags.has('-report')) throw new Misuse('Only -report is supported');
    const [nodes, blocks] = [await call.fs.dataNodes(), blocksOf(await call.fs.blockMap('/'))];
    const used = total(nodes, ({ bytes }) => bytes);
    const { size, free } = await capacity(used);
    call.print(
      [
        `Configured Capacity: ${bothSizes(size)}`,
        `Present Capacity: ${bothSizes(used + free)}`,
        `DFS Remaining: ${bothSizes(free)}`,
        `DFS Used: ${bothSizes(used)}`,
        `DFS Used%: ${(used && (100 * used) / (used + free)).toFixed(2)}%`,
        'Replicated Blocks:',
        `\tUnder replicated blocks: ${total(blocks, isShort)}`,
        `\tBlocks with corrupt replicas: ${total(blocks, ({ damaged }) => damaged.length > 0)}`,
        `\tMissing blocks: ${total(blocks, ({ replicas }) => replicas.length === 0)}\n`,
        '-'.repeat(49),
      ].join('\n'),
    );
    for (const [title, isLive] of [
      ['Live', true],
      ['Dead', false],
    ] as const) {
      const group = nodes.filter(({ live }) => live === isLive);
      if (group.length > 0)
        call.print(
          [`${title} datanodes (${group.length}):\n`, ...group.map(describeNode)].join('\n'),
        );
    }
  },
};
