import { ENTRY_FILE, nameOf } from '../paths.ts';
import { complaint, FILE_SYSTEM, USER } from './context.ts';
import type { Call, Command, Item } from './context.ts';
import { capacity, listedTime, scaled, table } from './layout.ts';

// The commands that change nothing.

const KILOBYTE = 1024;
const READ_BYTES = 2 ** 20;

function sizeIn({ flags }: Call, bytes: number): string {
  return flags.has('-h') ? scaled(bytes) : String(bytes);
}

function sum(items: readonly Item[], measure: (item: Item) => number): number {
  return items.reduce((total, item) => total + measure(item), 0);
}

async function list(call: Call, isRecursive: boolean): Promise<void> {
  await call.eachMatch(call.args.length > 0 ? call.args : ['.'], async (top) => {
    const isOpened = top.isDirectory && !call.flags.has('-d');
    const items = !isOpened
      ? [top]
      : isRecursive
        ? (await call.walk(top)).slice(1)
        : await call.children(top);
    if (isOpened && !isRecursive && items.length > 0) call.print(`Found ${items.length} items`);
    for (const { isDirectory, replication, size, modified, shown } of items) {
      const kind = isDirectory ? 'drwxr-xr-x   -' : `-rw-r--r-- ${String(replication).padStart(3)}`;
      call.print(
        `${kind} ${USER} supergroup ${sizeIn(call, size).padStart(10)} ${listedTime(modified)} ${shown}`,
      );
    }
  });
}

function reader(usage: string, most: number, rangeOf: (size: number) => [number, number]): Command {
  return {
    usage,
    takes: [1, most],
    run: (call) =>
      call.eachMatch(call.args, async ({ path, shown, size, isDirectory }) => {
        if (isDirectory) throw complaint(shown, 'Is a directory');
        // `-cat /out/*` is to print the rows alone, as it does for Spark's output.
        if (nameOf(path) === ENTRY_FILE && !call.args.some((arg) => arg.endsWith(ENTRY_FILE)))
          return;
        const [[from, to], decoder] = [rangeOf(size), new TextDecoder()];
        for (let start = from; start < to && call.output.wantsMore; start += READ_BYTES) {
          const end = Math.min(to, start + READ_BYTES);
          const bytes = await (
            await call.fs.get(path, { start, end, signal: call.options.signal })
          ).arrayBuffer();
          call.output.write(decoder.decode(bytes, { stream: end < to }));
        }
      }),
  };
}

export const LOOKING: Record<string, Command> = {
  ls: {
    usage: '[-d] [-h] [-R] [<path> ...]',
    takes: [0, Infinity],
    run: (call) => list(call, call.flags.has('-R')),
  },
  lsr: {
    usage: '[-h] [<path> ...]',
    takes: [0, Infinity],
    run(call) {
      call.output.warn("lsr: DEPRECATED: Please use 'ls -R' instead.\n");
      return list(call, true);
    },
  },
  cat: reader('<src> ...', Infinity, (size) => [0, size]),
  head: reader('<file>', 1, (size) => [0, Math.min(size, KILOBYTE)]),
  tail: reader('<file>', 1, (size) => [Math.max(0, size - KILOBYTE), size]),
  du: {
    usage: '[-s] [-h] [<path> ...]',
    takes: [0, Infinity],
    run: (call) =>
      call.each(call.args.length > 0 ? call.args : ['.'], async (pattern) => {
        const rows: string[][] = [];
        for (const top of await call.expand(pattern)) {
          for (const item of top.isDirectory && !call.flags.has('-s')
            ? await call.children(top)
            : [top]) {
            const all = await call.walk(item);
            const sizes = [
              sum(all, ({ size }) => size),
              sum(all, ({ size, replication }) => size * replication),
            ];
            rows.push([...sizes.map((bytes) => sizeIn(call, bytes)), item.shown]);
          }
        }
        for (const line of table(rows)) call.print(line);
      }),
  },
  count: {
    usage: '[-h] <path> ...',
    takes: [1, Infinity],
    run: (call) =>
      call.eachMatch(call.args, async (item) => {
        const all = await call.walk(item);
        const folders = sum(all, ({ isDirectory }) => Number(isDirectory));
        const figures = [folders, all.length - folders, sum(all, ({ size }) => size)];
        call.print(
          `${figures.map((figure, i) => sizeIn(call, figure).padStart(i < 2 ? 12 : 18)).join(' ')} ${item.shown}`,
        );
      }),
  },
  df: {
    usage: '[-h] [<path>]',
    takes: [0, 1],
    async run(call) {
      await call.expand(call.args[0] ?? '/');
      const used = (await call.fs.dataNodes()).reduce((total, { bytes }) => total + bytes, 0);
      const { size, free } = await capacity(used);
      const figures = [size, used, free].map((bytes) => sizeIn(call, bytes));
      const rows = [
        ['Filesystem', 'Size', 'Used', 'Available', 'Use%'],
        [FILE_SYSTEM, ...figures, `${Math.round(size && (100 * used) / size)}%`],
      ];
      for (const line of table(rows, 1)) call.print(line);
    },
  },
};
