import { ENTRY_FILE, globMatcher, nameOf } from '../paths.ts';
import { destination } from './change.ts';
import { Complaint, complaint, NO_SUCH_FILE } from './context.ts';
import type { Call, Command, Item, ShellOptions } from './context.ts';

// The commands that reach the user's own disk.

function required<Name extends keyof ShellOptions>(
  { options }: Call,
  name: Name,
): NonNullable<ShellOptions[Name]> {
  const given = options[name];
  if (given) return given;
  throw new Complaint(
    `Only the page can reach your disk. Use the Cluster page's shell, or give fs.shell the option ${name}.`,
  );
}

/** A picker may give other files than those named. They are used only if none was named right. */
function chosenAmong(
  call: Call,
  names: readonly string[],
  picked: readonly File[],
): readonly File[] {
  const matches = names.map((name) =>
    picked.filter((file) => globMatcher(nameOf(name))(file.name)),
  );
  if (picked.length > 0 && matches.flat().length === 0) return picked;
  for (const [i, name] of names.entries())
    if (matches[i].length === 0)
      call.output.warn(`${call.name}: ${complaint(name, NO_SUCH_FILE).message}\n`);
  return matches.flat();
}

const put: Command = {
  usage: '[-f] <localsrc> ... <dst>',
  takes: [1, Infinity],
  async run(call) {
    const [names, target] =
      call.args.length > 1
        ? [call.args.slice(0, -1), call.args[call.args.length - 1]]
        : [call.args, '.'];
    const files = chosenAmong(call, names, await required(call, 'pickFiles')(names));
    if (files.length === 0) return;
    const placeFor = await destination(call, target, files.length);
    const options = { overwrite: call.flags.has('-f'), signal: call.options.signal };
    await call.each(files, async (file) => call.fs.put(file, await placeFor(file.name), options));
  },
};

function read({ fs, options: { signal } }: Call, { path }: Item): Promise<Blob> {
  return fs.get(path, { signal });
}

const get: Command = {
  usage: '[-f] <src> ... <localdst>',
  takes: [1, Infinity],
  async run(call) {
    const save = required(call, 'saveFile');
    const [patterns, local] =
      call.args.length > 1
        ? [call.args.slice(0, -1), nameOf(call.args[call.args.length - 1])]
        : [call.args, ''];
    const items: Item[] = [];
    await call.eachMatch(patterns, async (item) => items.push(...(await call.walk(item))));
    // A browser saves into no folder of our choosing, so a local name counts only for a lone file.
    const isRenamed = items.length === 1 && !/^\.*$|^~$/.test(local);
    await call.each(
      items.filter(({ isDirectory }) => !isDirectory),
      async (item) => save(isRenamed ? local : nameOf(item.path), await read(call, item)),
    );
  },
};

export const TRANSFERS: Record<string, Command> = {
  put,
  copyFromLocal: put,
  get,
  copyToLocal: get,
  getmerge: {
    usage: '[-nl] <src> ... <localdst>',
    takes: [2, Infinity],
    async run(call) {
      const save = required(call, 'saveFile');
      const parts: (Blob | string)[] = [];
      for (const pattern of call.args.slice(0, -1)) {
        for (const top of await call.expand(pattern)) {
          for (const item of top.isDirectory ? await call.children(top) : [top])
            if (!item.isDirectory && nameOf(item.path) !== ENTRY_FILE)
              parts.push(await read(call, item), call.flags.has('-nl') ? '\n' : '');
        }
      }
      await save(nameOf(call.args[call.args.length - 1]), new Blob(parts));
    },
  },
};
