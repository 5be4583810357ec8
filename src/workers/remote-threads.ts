// The page starts the executors for the driver. In WebKit a worker on file:// cannot start another.
import { Link, moved, serve } from './link.ts';
import type { Role, Spawn, Thread } from './threads.ts';

interface ThreadService {
  /** Answers, with the cause, only if the thread dies. */
  run(id: number, role: Role, port: MessagePort): Promise<string>;
  terminate(id: number): void;
}

/** Starts the threads that are asked for on `port`. It gives a function that ends them all. */
export function serveThreads(spawn: Spawn, port: MessagePort): () => void {
  const threads = new Map<number, Thread>();
  serve<ThreadService>(
    {
      run(id, role, threadPort) {
        const thread = spawn(role, threadPort);
        threads.set(id, thread);
        return thread.died;
      },
      terminate(id) {
        threads.get(id)?.terminate();
        threads.delete(id);
      },
    },
    port,
  );
  return () => {
    port.close();
    for (const thread of threads.values()) thread.terminate();
    threads.clear();
  };
}

/** The other end of `serveThreads`. */
export function remoteSpawner(port: MessagePort): Spawn {
  const page = new Link<ThreadService>(port);
  let lastId = 0;
  return (role, threadPort) => {
    const id = ++lastId;
    return {
      died: page.call('run', id, role, moved(threadPort)).catch((error: Error) => error.message),
      terminate: () => page.send('terminate', id),
    };
  };
}
