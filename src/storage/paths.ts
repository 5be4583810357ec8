import { PercikError } from '../common/errors.ts';

export const ROOT = '/';

/** The file in which a folder of parts, a table or a view says what it is. It is no data. */
export const ENTRY_FILE = '_percik.json';

const LONGEST_PATH = 4096;

/** An absolute path without `.`, `..`, doubled slashes or an `hdfs://host` prefix. */
export function normalizePath(path: string): string {
  const refuse = (why: string): never => {
    throw new PercikError(
      'INVALID_PATH',
      `The path ${JSON.stringify(String(path).slice(0, 200))} ${why}. ` +
        `Write one such as "/data/customers.csv".`,
    );
  };
  if (typeof path !== 'string') refuse('is not a string');
  if (path === '') refuse('is empty');
  if (path.length > LONGEST_PATH) refuse(`is longer than ${LONGEST_PATH} characters`);
  if (/\p{Cc}/u.test(path)) refuse('holds a control character');
  const local = path.replace(/^hdfs:\/\/[^/]*/i, '');
  if (/^\w+:\/\//.test(local)) refuse('is a URL, and Percik reads only its own file system');
  const names: string[] = [];
  for (const name of local.normalize('NFC').split('/')) {
    if (name === '..' && names.pop() === undefined) refuse('climbs above the root');
    if (!['', '.', '..'].includes(name)) names.push(name);
  }
  return ROOT + names.join('/');
}

export function parentOf(path: string): string {
  return path.slice(0, path.lastIndexOf('/')) || ROOT;
}

export function nameOf(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

export function childOf(folder: string, name: string): string {
  return folder === ROOT ? ROOT + name : `${folder}/${name}`;
}

export function isWithin(path: string, folder: string): boolean {
  return path === folder || path.startsWith(childOf(folder, ''));
}

/** Tests names against one segment of a Hadoop glob: `*`, `?`, `[a-c]` and `{one,two}`. */
export function globMatcher(segment: string): (name: string) => boolean {
  const literal = (text: string): string => text.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&');
  const translate = (glob: string): string =>
    glob.replace(/\*+|\[([!^]?)([^\]\\]+)\]|\{([^{}]*)\}|[^]/gu, (token, not, set, choices) => {
      if (set !== undefined) return `[${not ? '^' : ''}${set}]`;
      if (choices !== undefined) return `(?:${choices.split(',').map(translate).join('|')})`;
      if (token === '?') return '.';
      return token.startsWith('*') ? '.*' : literal(token);
    });
  try {
    const pattern = new RegExp(`^${translate(segment)}$`, 'u');
    return (name) => name === segment || pattern.test(name);
  } catch {
    // Such as "[z-a]": no pattern, but a name that a file may have.
    return (name) => name === segment;
  }
}
