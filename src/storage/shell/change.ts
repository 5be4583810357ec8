import { isWithin, nameOf, normalizePath, parentOf, ROOT } from '../paths.ts';
import { Complaint, complaint, FILE_SYSTEM, Misuse, NO_SUCH_FILE, shownChild } from './context.ts';
import type { Call, Command, Item } from './context.ts';

// The commands that make, move and delete.

async function hasParent(call: Call, shown: string): Promise<boolean> {
  return Boolean(await call.find(parentOf(normalizePath(shown))));
}

async function checkParent(call: Call, shown: string): Promise<void> {
  if (!(await hasParent(call, shown)))
    throw complaint(shown, `${NO_SUCH_FILE}: \`${FILE_SYSTEM}${normalizePath(shown)}'`);
}

/** Checks a destination for so many sources, and gives what finds the free place for each by its name. */
export async function destination(
  call: Call,
  shown: string,
  sources: number,
): Promise<(name: string) => Promise<string>> {
  const found = await call.find(shown);
  if (sources > 1 && !found?.isDirectory)
    throw complaint(shown, found ? 'Is not a directory' : NO_SUCH_FILE);
  if (!found) await checkParent(call, shown);
  return async (name) => {
    const target = found?.isDirectory ? shownChild(shown, name) : shown;
    const taken = await call.find(target);
    if (taken && (taken.isDirectory || !call.flags.has('-f')))
      throw complaint(target, 'File exists');
    return target;
  };
}

function relocator(
  flags: string,
  act: (call: Call, source: Item, target: string) => Promise<void>,
): Command {
  return {
    usage: `${flags}<src> ... <dst>`,
    takes: [2, Infinity],
    async run(call) {
      const sources: Item[] = [];
      await call.eachMatch(call.args.slice(0, -1), async (item) => sources.push(item));
      if (sources.length === 0) return;
      const placeFor = await destination(call, call.args[call.args.length - 1], sources.length);
      await call.each(sources, async (source) => {
        const target = await placeFor(nameOf(source.path));
        const relation =
          normalizePath(target) === source.path ? 'are identical' : 'is a subdirectory of itself';
        if (isWithin(normalizePath(target), source.path))
          throw new Complaint(`\`${source.shown}' to \`${target}': ${relation}`);
        await act(call, source, target);
      });
    },
  };
}

export const CHANGING: Record<string, Command> = {
  mkdir: {
    usage: '[-p] <path> ...',
    takes: [1, Infinity],
    run: (call) =>
      call.each(call.args, async (shown) => {
        const found = await call.find(shown);
        if (found && !found.isDirectory) throw complaint(shown, 'Is not a directory');
        if (!call.flags.has('-p')) {
          if (found) throw complaint(shown, 'File exists');
          if (!(await hasParent(call, shown)))
            throw complaint(FILE_SYSTEM + parentOf(normalizePath(shown)), NO_SUCH_FILE);
        }
        await call.fs.mkdir(shown);
      }),
  },
  touchz: {
    usage: '<path> ...',
    takes: [1, Infinity],
    run: (call) =>
      call.each(call.args, async (shown) => {
        const found = await call.find(shown);
        if (found?.isDirectory) throw complaint(shown, 'Is a directory');
        if (found && found.size > 0) throw complaint(shown, 'Not a zero-length file');
        await checkParent(call, shown);
        await call.fs.put(new Blob([]), shown, { overwrite: found !== undefined });
      }),
  },
  cp: relocator('[-f] ', ({ fs, options: { signal } }, { path }, target) =>
    fs.cp(path, target, { overwrite: true, signal }),
  ),
  mv: relocator('', ({ fs }, { path }, target) => fs.mv(path, target)),
  rm: {
    usage: '[-f] [-r] [-R] [-skipTrash] <src> ...',
    takes: [1, Infinity],
    run: (call) =>
      call.each(call.args, async (pattern) => {
        if (call.flags.has('-f') && (await call.fs.glob(pattern)).length === 0) return;
        await call.eachMatch([pattern], async ({ path, shown, isDirectory }) => {
          if (isDirectory && !call.flags.has('-r') && !call.flags.has('-R'))
            throw complaint(shown, 'Is a directory');
          if (path === ROOT) throw complaint(shown, 'Input/output error');
          await call.fs.rm(path, { recursive: true });
          call.print(`Deleted ${shown}`);
        });
      }),
  },
  setrep: {
    usage: '[-R] [-w] <rep> <path> ...',
    takes: [2, Infinity],
    async run(call) {
      const [wanted, ...patterns] = call.args;
      if (!/^\d+$/.test(wanted))
        throw new Complaint('Illegal replication, a positive integer expected');
      if (Number(wanted) < 1) throw new Misuse('replication must be >= 1');
      await call.eachMatch(patterns, async (item) => {
        await call.fs.setReplication(item.path, Number(wanted));
        const files = (await call.walk(item)).filter(({ isDirectory }) => !isDirectory);
        for (const { shown } of files) call.print(`Replication ${Number(wanted)} set: ${shown}`);
        if (!call.flags.has('-w')) return;
        for (const { path, shown } of files) {
          const [{ blocks }] = await call.fs.blockMap(path);
          const isDone = blocks.every(({ replicas }) => replicas.length === Number(wanted));
          call.print(
            `Waiting for ${shown} ... ${isDone ? 'done' : 'there are too few live data nodes'}`,
          );
        }
      });
    },
  },
};
