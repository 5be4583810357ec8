import { invalidArgument } from '../../common/arguments.ts';
import { describeJs } from '../values/from-js.ts';

/** Each stored table or view is a folder here. */
export const WAREHOUSE = '/warehouse';

/** The file in such a folder that says what it is. */
export const ENTRY_FILE = '_percik.json';

export type CatalogEntry = { readonly version: 1 } & (
  { readonly kind: 'table' } | { readonly kind: 'view'; readonly sql: string }
);

export function isStorableName(name: string): boolean {
  return typeof name === 'string' && /^[\p{L}\d_]{1,128}$/u.test(name);
}

export function tablePath(name: string): string {
  if (isStorableName(name)) return `${WAREHOUSE}/${name.toLowerCase()}`;
  throw invalidArgument(
    `A stored table or view cannot be named ${describeJs(name)}. Use only letters, digits and _.`,
  );
}
