import type { PercikError } from '../common/errors.ts';
import type { Emit, Loss } from './events.ts';
import { executorLost } from './executor.ts';
import type { DriverServices, Executor, TaskResult } from './executor.ts';
import { Link, moved, serve } from './link.ts';
import { cannotStart } from './threads.ts';
import type { Spawn, Thread } from './threads.ts';

export interface Member {
  readonly id: string;
  readonly link: Link<Executor>;
  readonly thread: Thread;
  readonly ports: readonly MessagePort[];
  running: number;
  /** As of its latest answer. */
  sizes: TaskResult['sizes'];
  isInPython: boolean;
  /** Set if it died of itself, rather than being killed. */
  crash?: string;
}

/** Those that are the same for every executor. */
export type SharedServices = Omit<DriverServices, 'inPython'>;

interface PoolOptions {
  readonly spawn: Spawn;
  readonly services: SharedServices;
  readonly emit: Emit;
  readonly onChange: (lostId?: string) => void;
}

/** After this many in a row have failed to start, no more are tried. */
const MOST_FALSE_STARTS = 4;
export const MOST_EXECUTORS = 32;

/** Keeps a number of executors alive, each with a direct line to every other. */
export class Pool {
  readonly members = new Map<string, Member>();
  readonly #options: PoolOptions;
  #lastId = 0;
  #falseStarts = 0;
  /** Why there will be no more executors, once that is so. */
  failure: PercikError | undefined;

  constructor(options: PoolOptions) {
    this.#options = options;
  }

  /** An executor takes tasks at once: they wait on its port while it starts. */
  add(): Promise<string> {
    const { spawn, services, emit, onChange } = this.#options;
    const id = `executor-${++this.#lastId}`;
    const [commands, requests] = [new MessageChannel(), new MessageChannel()];
    const thread = spawn('executor', commands.port2);
    const member: Member = {
      id,
      thread,
      link: new Link(commands.port1),
      ports: [commands.port1, requests.port1],
      running: 0,
      sizes: { memoryBytes: 0, spilledBytes: 0, pythonBytes: 0 },
      isInPython: false,
    };
    const inPython = (isInPython: boolean): void => void (member.isInPython = isInPython);
    serve<DriverServices>({ ...services, inPython }, requests.port1);
    let hasStarted = false;
    const started = member.link.call('start', id, moved(requests.port2)).then(() => {
      hasStarted = true;
      this.#falseStarts = 0;
    });
    for (const other of this.members.values()) {
      const [out, back] = [new MessageChannel(), new MessageChannel()];
      member.link.send('connect', other.id, moved({ asking: out.port1, answering: back.port2 }));
      other.link.send('connect', id, moved({ asking: back.port1, answering: out.port2 }));
    }
    void thread.died.then((cause) => {
      member.crash = cause;
      if (!hasStarted && ++this.#falseStarts >= MOST_FALSE_STARTS)
        this.failure ??= cannotStart(cause);
      this.replace(id, 'crashed');
    });
    this.members.set(id, member);
    emit('executorAdded', { executorId: id });
    onChange();
    return started.then(
      () => id,
      () => id,
    );
  }

  /** Ends an executor, and starts another in its place. */
  replace(id: string, reason: Loss): void {
    if (this.remove(id, reason) && !this.failure) void this.add();
  }

  /** Returns whether it was still there. */
  remove(id: string, reason: Loss): boolean {
    const member = this.members.get(id);
    if (!member) return false;
    this.#end(member, executorLost(id));
    for (const other of this.members.values()) other.link.send('disconnect', id);
    this.#options.emit('executorLost', { executorId: id, reason });
    this.#options.onChange(id);
    return true;
  }

  /** Has an executor let go of some things, if it still lives. */
  drop(id: string, keys: readonly string[]): void {
    const member = this.members.get(id);
    member?.link.call('drop', keys).then(
      (sizes) => (member.sizes = sizes),
      () => undefined,
    );
  }

  /** Asks an executor again how much it holds. */
  measure(id: string): void {
    this.drop(id, []);
  }

  stop(reason: PercikError): void {
    this.failure = reason;
    for (const member of this.members.values()) this.#end(member, reason);
    this.#options.onChange();
  }

  #end(member: Member, reason: PercikError): void {
    this.members.delete(member.id);
    member.thread.terminate();
    member.link.break(reason);
    for (const port of member.ports) port.close();
  }
}
