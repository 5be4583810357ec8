import { invalidArgument } from '../../common/arguments.ts';
import { describeJs } from '../types/values/from-js.ts';

/** Each stored table or view is a folder here. */
export const WAREHOUSE = '/warehouse';

/** Before a name, it says that a stored file is meant, even if a table or view has that name too. */
export const FILES = 'files';

export function withoutFilesPrefix(name: string): string {
  return name.toLowerCase().startsWith(`${FILES}.`) ? name.slice(FILES.length + 1) : name;
}

/** Tables and views have one database, whose name may be left out. */
export function withoutDatabase(name: string): string {
  if (typeof name === 'string') return name.replace(/^default\./i, '');
  throw invalidArgument(`A table cannot be named ${describeJs(name)}. Give its name as a string.`);
}

export function isStorableName(name: string): boolean {
  return typeof name === 'string' && /^[\p{L}\d_]{1,128}$/u.test(name);
}

export function tablePath(name: string): string {
  if (isStorableName(name)) return `${WAREHOUSE}/${name.toLowerCase()}`;
  throw invalidArgument(
    `A stored table or view cannot be named ${describeJs(name)}. Use only letters, digits and _.`,
  );
}
