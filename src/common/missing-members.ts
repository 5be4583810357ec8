import { unsupported } from './errors.ts';

/** Members that PySpark has and Percik lacks, with what the user can do instead. */
export interface MissingMembers {
  readonly names: readonly string[];
  readonly instead: string;
}

const refusals = new WeakSet<object>();

/**
 * Makes reading any of these members throw "Percik does not have X", where it would give
 * `undefined`. They stay out of the types, and one that the class does have is left alone.
 */
export function refuseMissingMembers(
  { prototype }: { prototype: object },
  owner: string,
  groups: readonly MissingMembers[],
): void {
  for (const { names, instead } of groups) {
    for (const name of names) {
      if (name in prototype) continue;
      const get = (): never => {
        throw unsupported(`${owner}.${name}`, instead);
      };
      refusals.add(get);
      Object.defineProperty(prototype, name, { get, configurable: true });
    }
  }
}

/** Whether an object's own member is there only to refuse. */
export function isMissingMember(owner: object, name: string): boolean {
  const descriptor: { get?: object } | undefined = Object.getOwnPropertyDescriptor(owner, name);
  return descriptor?.get !== undefined && refusals.has(descriptor.get);
}
