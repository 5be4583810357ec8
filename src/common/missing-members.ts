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

/** Stands for a class. Constructing it, or calling one of its static `methods`, throws likewise. */
export function missingClass(
  name: string,
  instead: string,
  methods: readonly string[] = [],
): unknown {
  function refuse(): never {
    throw unsupported(name, instead);
  }
  refusals.add(refuse);
  return Object.assign(refuse, Object.fromEntries(methods.map((method) => [method, refuse])));
}

/** Whether an object's own member is there only to refuse. */
export function isMissingMember(owner: object, name: string): boolean {
  const descriptor: { get?: object; value?: unknown } | undefined = Object.getOwnPropertyDescriptor(
    owner,
    name,
  );
  return refusals.has((descriptor?.get ?? descriptor?.value) as object);
}
