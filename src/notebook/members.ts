import { isMissingMember } from '../common/missing-members.ts';
import * as functions from '../engine/api/functions.ts';
import { isRefusal } from '../engine/functions/lacking/refusal.ts';

/** Members that are there for Percik's own use. */
const HIDDEN = new Set([
  'constructor',
  'plan',
  'session',
  'syntax',
  'derive',
  'field',
  'hasColumn',
  'run',
  'admit',
  'declaration',
  'fitted',
  'params',
  'state',
]);

function isLackingFunction(owner: object, name: string): boolean {
  return owner === functions && isRefusal(Reflect.get(functions, name));
}

/** The names that a user may write after a dot. */
export function membersOf(value: unknown): string[] {
  const names = new Set<string>();
  for (
    let owner: unknown = value == null ? null : Object(value);
    owner && owner !== Object.prototype;
    owner = Object.getPrototypeOf(owner)
  ) {
    const isList = Array.isArray(owner) || ArrayBuffer.isView(owner) || owner instanceof String;
    if (!isList || owner === Array.prototype || owner === String.prototype)
      for (const name of Object.getOwnPropertyNames(owner))
        if (!isMissingMember(owner, name) && !isLackingFunction(owner, name)) names.add(name);
  }
  return [...names].filter((name) => !HIDDEN.has(name) && /^[\p{L}$_][\p{L}\d$_]*$/u.test(name));
}
