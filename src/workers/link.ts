import { expose, transfer, wrap } from 'comlink';
import type { Endpoint, Remote } from 'comlink';
import { asPercikError, PercikError } from '../common/errors.ts';
import type { ErrorCode } from '../common/errors.ts';
import { footholds, objectsIn } from '../common/graph.ts';

/** Comlink would strip a thrown error of its class and code, so failures travel as data. */
type Outcome =
  | { readonly value: unknown }
  | { readonly code: ErrorCode; readonly message: string; readonly stack?: string };

interface Request {
  readonly id: number;
  readonly method: string;
  readonly args: unknown[];
}

/** A call that gets no answer. Comlink passes over it. */
interface Notice {
  readonly notice: Envelope<Omit<Request, 'id'>>;
}

/** Cloning recurses, but not into what it has cloned already. So deep contents come after their footholds. */
interface Envelope<Contents> {
  readonly footholds: readonly object[];
  readonly contents: Contents;
}

type Dispatch = (request: Envelope<Request>) => Promise<Envelope<Outcome>>;
type Methods<Api> = { [Name in keyof Api]: (...args: never[]) => unknown };

/** A method that every server has. It gives the ids of the calls that it is working on. */
const ROLL_CALL = 'roll call';
/** What a server posts when it could not read a message. */
const UNREADABLE = 'unreadable';

const moving = new WeakSet<object>();

/** Marks a result or argument whose buffers and ports are to be transferred, not copied. */
export function moved<T>(value: T): T {
  if (typeof value === 'object' && value !== null) moving.add(value);
  return value;
}

function transferablesIn(values: readonly unknown[]): Transferable[] {
  const found = new Set<Transferable>();
  const objects = new Set(values.filter((value) => moving.has(value as object)) as object[]);
  for (const object of objects) {
    if (ArrayBuffer.isView(object)) found.add(object.buffer as ArrayBuffer);
    else if (object instanceof MessagePort) found.add(object);
    else
      for (const part of Object.values(object))
        if (typeof part === 'object' && part !== null) objects.add(part);
  }
  return [...found];
}

/** `values` are the parts of the contents that may have been marked as moved. */
function envelop<Contents extends object>(
  contents: Contents,
  values: readonly unknown[],
): Envelope<Contents> {
  const envelope = { footholds: footholds<object>(contents, objectsIn), contents };
  return transfer(envelope, transferablesIn(values));
}

function undelivered(): PercikError {
  return new PercikError(
    'LIMIT_EXCEEDED',
    'A message between two threads could not be read, most likely because it was too large. ' +
      'Send or ask for less data at once.',
  );
}

/** Answers the calls that a `Link` at the other end makes. */
export function serve<Api extends Methods<Api>>(api: Api, endpoint: Endpoint): void {
  const underWay = new Set<number>();
  const dispatch: Dispatch = async ({ contents: { id, method, args } }) => {
    if (method === ROLL_CALL) return envelop({ value: underWay }, []);
    underWay.add(id);
    try {
      const value = await api[method as keyof Api](...(args as never[]));
      return envelop({ value }, [value]);
    } catch (error) {
      const { code, message, stack } = asPercikError(error);
      return envelop({ code, message, stack }, []);
    } finally {
      underWay.delete(id);
    }
  };
  const heed = async ({ notice: { contents } }: Notice): Promise<unknown> =>
    api[contents.method as keyof Api](...(contents.args as never[]));
  endpoint.addEventListener('message', (event) => {
    const { data } = event as MessageEvent<Partial<Notice> | null>;
    if (data?.notice) heed(data as Notice).catch(() => undefined);
  });
  endpoint.addEventListener('messageerror', () => endpoint.postMessage(UNREADABLE));
  expose(dispatch, endpoint);
}

/** Calls another thread. Unlike a bare Comlink proxy, it leaves no call hanging if that one dies. */
export class Link<Api extends Methods<Api>> {
  readonly #endpoint: Endpoint;
  readonly #dispatch: Remote<Dispatch>;
  /** What fails each call that is under way, by its id. */
  readonly #waiting = new Map<number, (error: PercikError) => void>();
  #lastId = 0;
  #broken: PercikError | undefined;

  constructor(endpoint: Endpoint) {
    this.#endpoint = endpoint;
    this.#dispatch = wrap<Dispatch>(endpoint);
    endpoint.addEventListener('messageerror', () => void this.#failLostCalls());
    endpoint.addEventListener('message', (event) => {
      if ((event as MessageEvent).data === UNREADABLE) void this.#failLostCalls();
    });
  }

  call<Name extends keyof Api & string>(
    method: Name,
    ...args: Parameters<Api[Name]>
  ): Promise<Awaited<ReturnType<Api[Name]>>> {
    return this.#request(method, args) as Promise<Awaited<ReturnType<Api[Name]>>>;
  }

  /** For a notice that matters only while the other side lives. It costs one message, where a call costs two. */
  send<Name extends keyof Api & string>(method: Name, ...args: Parameters<Api[Name]>): void {
    if (this.#broken) return;
    try {
      const message: Notice = { notice: envelop({ method, args }, []) };
      this.#endpoint.postMessage(message, transferablesIn(args));
    } catch {
      // No one waits for it, so there is no one to tell.
    }
  }

  /** Fails the calls under way, and all later ones. */
  break(error: PercikError): void {
    this.#broken ??= error;
    for (const reject of this.#waiting.values()) reject(error);
  }

  async #request(method: string, args: unknown[]): Promise<unknown> {
    if (this.#broken) throw this.#broken;
    const id = ++this.#lastId;
    let outcome: Outcome;
    try {
      outcome = await new Promise<Outcome>((resolve, reject) => {
        this.#waiting.set(id, reject);
        this.#dispatch(envelop({ id, method, args }, args)).then(
          ({ contents }) => resolve(contents),
          reject,
        );
      });
    } catch (error) {
      throw asPercikError(error);
    } finally {
      this.#waiting.delete(id);
    }
    if ('value' in outcome) return outcome.value;
    const error = new PercikError(outcome.code, outcome.message);
    throw outcome.code === 'INTERNAL' ? Object.assign(error, { stack: outcome.stack }) : error;
  }

  /**
   * A message that cannot be read does not say whose it was. But messages keep their order, so an
   * earlier call that is neither answered nor being worked on is the one that was lost.
   */
  async #failLostCalls(): Promise<void> {
    const earlier = [...this.#waiting.keys()];
    const underWay = await this.#request(ROLL_CALL, []).catch(() => new Set());
    for (const id of earlier)
      if (!(underWay as Set<number>).has(id)) this.#waiting.get(id)?.(undelivered());
  }
}
