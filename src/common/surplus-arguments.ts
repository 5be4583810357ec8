// JavaScript drops arguments that a function does not declare, so `df.filter(a, b)` would lose `b`.
import { invalidArgument } from './arguments.ts';

type Callable = (...args: never[]) => unknown;

/** `Array.map` and its like add an index and the array, which the user did not mean to pass. */
function isCallback(args: readonly unknown[]): boolean {
  return args.length === 3 && typeof args[1] === 'number' && Array.isArray(args[2]);
}

/** Refuses more than `most` arguments, and returns those that count. */
export function atMost<Args extends readonly unknown[]>(
  most: number,
  name: string,
  args: Args,
  advice = 'Leave the others out.',
): Args {
  if (args.length <= most) return args;
  if (isCallback(args) || args.slice(most).every((arg) => arg === undefined))
    return args.slice(0, most) as unknown as Args;
  const wanted = ['no argument', 'one argument'][most] ?? `at most ${most} arguments`;
  throw invalidArgument(`${name}() takes ${wanted}, but got ${args.length}. ${advice}`);
}

export interface Signatures {
  /** Methods that take any number of arguments, or count them on their own. */
  readonly variadic?: readonly string[];
  /** For methods with default values, which `length` does not count. */
  readonly counts?: Readonly<Record<string, number>>;
  /** What to write instead, where the mistake is a common one. */
  readonly advice?: Readonly<Record<string, string>>;
}

/** Makes every method of a class refuse more arguments than it declares. */
export function refuseSurplusArguments(
  { prototype }: { prototype: object },
  { variadic = [], counts = {}, advice = {} }: Signatures,
): void {
  for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(prototype))) {
    if (typeof value !== 'function' || name === 'constructor' || variadic.includes(name)) continue;
    const most = Object.hasOwn(counts, name) ? counts[name] : (value as Callable).length;
    const hint = Object.hasOwn(advice, name) ? advice[name] : undefined;
    Object.defineProperty(prototype, name, {
      value(this: unknown, ...args: never[]): unknown {
        return (value as Callable).apply(this, atMost(most, name, args, hint));
      },
    });
  }
}
