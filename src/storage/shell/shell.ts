import { split } from 'shlex';
import { invalidArgument } from '../../common/arguments.ts';
import { throwIfAborted } from '../../common/errors.ts';
import { CHANGING } from './change.ts';
import { Call, Misuse } from './context.ts';
import type { Command, ShellFiles, ShellOptions } from './context.ts';
import { LOOKING } from './look.ts';
import { Output } from './output.ts';
import type { Pipe } from './output.ts';
import { dfsadmin, fsck } from './reports.ts';
import { TRANSFERS } from './transfer.ts';

const DFS = new Map(
  Object.entries({ ...LOOKING, ...CHANGING, ...TRANSFERS }).sort(([a], [b]) => (a < b ? -1 : 1)),
);
const TOOLS = new Map(Object.entries({ fsck, dfsadmin }));

const USAGE = [
  'Usage: hadoop fs',
  ...[...DFS].map(([name, { usage }]) => `\t[-${name} ${usage}]`),
  ...[...TOOLS].map(([name, { usage }]) => `Or: hdfs ${name} ${usage}`),
  'Any of them may end in "| head -n 5" or "| tail -n 5".\n',
].join('\n');

/** The words of each command in a pipeline. */
function parse(line: string): string[][] {
  const commands = [''];
  for (const [token] of line.matchAll(/'[^']*'|"(?:\\.|[^"\\])*"|\\.|[^]/g)) {
    if (token === '|') commands.push('');
    else commands[commands.length - 1] += token;
  }
  try {
    return commands.map((command) => split(command));
  } catch {
    throw new Misuse('A quote is never closed. Close it, or put a backslash before it.');
  }
}

function pipeOf([end, ...rest]: readonly string[]): Pipe {
  const count = /^(?:-n ?(\d+)|-(\d+))?$/.exec(rest.join(' '));
  if ((end === 'head' || end === 'tail') && count)
    return { end, lines: Number(count[1] ?? count[2] ?? 10) };
  throw new Misuse(
    `"${[end, ...rest].join(' ')}" cannot follow a pipe here. Use head or tail, as in "| head -n 5".`,
  );
}

function checkedCall(
  name: string,
  { usage, takes: [least, most] }: Command,
  words: readonly string[],
  ...rest: [ShellFiles, Output, ShellOptions]
): Call {
  const isFlag = (word: string): boolean => /^-\D/.test(word);
  const [flags, args] = [words.filter(isFlag), words.filter((word) => !isFlag(word))];
  const illegal = flags.find((flag) => !usage.includes(`[${flag}]`));
  if (illegal) throw new Misuse(`Illegal option ${illegal}`);
  if (args.length < least)
    throw new Misuse(`Not enough arguments: expected ${least} but got ${args.length}`);
  if (args.length > most)
    throw new Misuse(`Too many arguments: expected ${most} but got ${args.length}`);
  return new Call(name, new Set(flags), args, ...rest);
}

async function runCommand(
  [program, tool, ...words]: readonly string[],
  fs: ShellFiles,
  output: Output,
  options: ShellOptions,
): Promise<void> {
  if (program === undefined) return;
  if (program === 'help' || ['-help', '-usage'].includes(words[0])) return output.write(USAGE);
  if (!['hdfs', 'hadoop'].includes(program))
    return output.warn(
      `${program}: command not found. Lines start with "hdfs dfs"; type help for a list.\n`,
    );
  const isDfs = tool === 'dfs' || (tool === 'fs' && program === 'hadoop');
  const typed = isDfs ? words.shift() : tool;
  const name = (isDfs ? typed?.match(/^-(.*)/)?.[1] : typed) ?? '';
  const command = (isDfs ? DFS : TOOLS).get(name);
  if (!command) return output.warn(`${typed ? `${typed}: Unknown command\n` : ''}${USAGE}`);
  try {
    await command.run(checkedCall(name, command, words, fs, output, options));
  } catch (error) {
    throwIfAborted(options.signal);
    const usage = `Usage: ${isDfs ? 'hadoop fs' : 'hdfs'} ${typed} ${command.usage}`;
    const { message } = error as Error;
    output.warn(
      error instanceof Misuse ? `${typed}: ${message}\n${usage}\n` : `${name}: ${message}\n`,
    );
  }
}

export async function runLine(
  line: string,
  fs: ShellFiles,
  options: ShellOptions,
): Promise<string> {
  if (typeof line !== 'string')
    throw invalidArgument('fs.shell takes a line of text, such as "hdfs dfs -ls /".');
  try {
    const [command, ...pipes] = parse(line);
    const output = new Output(pipes.map(pipeOf));
    await runCommand(command, fs, output, options);
    return String(output);
  } catch (error) {
    if (error instanceof Misuse) return `${error.message}\n`;
    throw error;
  }
}
