import { expose, transfer, wrap } from 'comlink';
import type { Endpoint, Remote } from 'comlink';
import { asPercikError, PercikError } from '../common/errors.ts';
import type { ErrorCode } from '../common/errors.ts';

/** Comlink would strip a thrown error of its class and code, so failures travel as data. */
type Outcome =
  | { readonly value: unknown }
  | { readonly code: ErrorCode; readonly message: string; readonly stack?: string };

type Dispatch = (method: string, args: unknown[]) => Promise<Outcome>;
type Methods<Api> = { [Name in keyof Api]: (...args: never[]) => unknown };

const moving = new WeakSet<object>();

/** Marks a result or argument whose buffers and ports are to be transferred, not copied. */
export function moved<T>(value: T): T {
  if (typeof value === 'object' && value !== null) moving.add(value);
  return value;
}

function transferablesIn(values: readonly unknown[]): Transferable[] {
  const found = new Set<Transferable>();
  const visit = (value: unknown): void => {
    if (ArrayBuffer.isView(value)) found.add(value.buffer as ArrayBuffer);
    else if (value instanceof MessagePort) found.add(value);
    else if (typeof value === 'object' && value !== null) Object.values(value).forEach(visit);
  };
  values.filter((value) => moving.has(value as object)).forEach(visit);
  return [...found];
}

/** Answers the calls that a `Link` at the other end makes. */
export function serve<Api extends Methods<Api>>(api: Api, endpoint: Endpoint): void {
  const dispatch: Dispatch = async (method, args) => {
    try {
      const value = await api[method as keyof Api](...(args as never[]));
      return transfer({ value }, transferablesIn([value]));
    } catch (error) {
      const { code, message, stack } = asPercikError(error);
      return { code, message, stack };
    }
  };
  expose(dispatch, endpoint);
}

/** Calls another thread. Unlike a bare Comlink proxy, it leaves no call hanging if that one dies. */
export class Link<Api extends Methods<Api>> {
  readonly #dispatch: Remote<Dispatch>;
  readonly #waiting = new Set<(error: PercikError) => void>();
  #broken: PercikError | undefined;

  constructor(endpoint: Endpoint) {
    this.#dispatch = wrap<Dispatch>(endpoint);
  }

  async call<Name extends keyof Api & string>(
    method: Name,
    ...args: Parameters<Api[Name]>
  ): Promise<Awaited<ReturnType<Api[Name]>>> {
    if (this.#broken) throw this.#broken;
    const outcome = await new Promise<Outcome>((resolve, reject) => {
      this.#waiting.add(reject);
      void this.#dispatch(method, transfer(args, transferablesIn(args)))
        .then(resolve, (error: unknown) => reject(asPercikError(error)))
        .finally(() => this.#waiting.delete(reject));
    });
    if ('value' in outcome) return outcome.value as Awaited<ReturnType<Api[Name]>>;
    const error = new PercikError(outcome.code, outcome.message);
    throw outcome.code === 'INTERNAL' ? Object.assign(error, { stack: outcome.stack }) : error;
  }

  /** For a notice that matters only while the other side lives. */
  send<Name extends keyof Api & string>(method: Name, ...args: Parameters<Api[Name]>): void {
    this.call(method, ...args).catch(() => undefined);
  }

  /** Fails the calls under way, and all later ones. */
  break(error: PercikError): void {
    this.#broken ??= error;
    for (const reject of this.#waiting) reject(error);
    this.#waiting.clear();
  }
}
