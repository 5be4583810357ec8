import { asPercikError, internalError, PercikError } from '../common/errors.ts';
import type { ErrorCode } from '../common/errors.ts';
import { decode, encode } from './wire.ts';
import type { Handles } from './wire.ts';

type Request = [
  verb: 'get' | 'call' | 'new',
  target: object | null,
  path: string,
  args: unknown[],
  released: number[],
];

type Outcome = { value: unknown } | { code: ErrorCode | 'SUSPENDED'; message: string };

/** What a call to Python gives if it was suspended, and must be made again after `resumable`. */
export const SUSPENDED = Symbol.for('percik.suspended');

function follow(from: unknown, names: readonly string[]): unknown {
  return names.reduce((owner, name) => (owner as Record<string, unknown>)[name], from);
}

/** The engine's end of the bridge. It lets Python call `services`, and whatever they give. */
export class Bridge implements Handles {
  readonly #services: object;
  readonly #objects = new Map<number, object>();
  #lastId = 0;
  /** Settles once a suspended call can be made again. */
  resumable: Promise<unknown> = Promise.resolve();

  constructor(services: object) {
    this.#services = services;
  }

  idOf(value: object): number {
    this.#objects.set(++this.#lastId, value);
    return this.#lastId;
  }

  objectOf(id: number): object {
    const object = this.#objects.get(id);
    if (!object) throw internalError('Python used an object that it had released');
    return object;
  }

  /** Answers a request from Python, at once if it can. */
  answer(message: Uint8Array): Uint8Array | Promise<Uint8Array> {
    const succeed = (value: unknown): Uint8Array => encode({ value }, this);
    const fail = (error: unknown): Uint8Array => {
      const { code, message: text } = asPercikError(error);
      return encode({ code, message: text }, this);
    };
    try {
      const value = this.#perform(decode(message, this) as Request);
      return value instanceof Promise ? value.then(succeed).catch(fail) : succeed(value);
    } catch (error) {
      return fail(error);
    }
  }

  /** For an executor, which cannot wait. A service that gives a promise must answer at once the next time. */
  answerOrSuspend(message: Uint8Array): Uint8Array {
    const answer = this.answer(message);
    if (!(answer instanceof Promise)) return answer;
    this.resumable = answer.then((late) => this.resultOf(late));
    return encode({ code: 'SUSPENDED', message: '' }, this);
  }

  /** The message that calls a Python function, named as `module:function`. */
  callOf(entry: string, args: readonly unknown[]): Uint8Array {
    return encode([entry, args], this);
  }

  /** Reads the answer to such a call, or throws its failure. */
  resultOf(message: Uint8Array): unknown {
    const outcome = decode(message, this) as Outcome;
    if ('value' in outcome) return outcome.value;
    if (outcome.code === 'SUSPENDED') return SUSPENDED;
    throw new PercikError(outcome.code, outcome.message);
  }

  #perform([verb, target, path, args, released]: Request): unknown {
    for (const id of released) this.#objects.delete(id);
    const names = path.split('.');
    const owner = follow(target ?? this.#services, names.slice(0, -1));
    const member = follow(owner, names.slice(-1));
    if (verb === 'get') return member;
    if (typeof member !== 'function')
      throw internalError(`Python called "${path}", which is unknown`);
    return verb === 'new' ? Reflect.construct(member, args) : Reflect.apply(member, owner, args);
  }
}
