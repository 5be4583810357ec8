import { PercikError } from '../../common/errors.ts';
import { entryOf } from '../../engine/types/values/from-js.ts';
import { checkName, notFound } from '../records.ts';
import type { Clock } from './clock.ts';
import type { Dag, TaskContext } from './dag.ts';
import type { Turn } from './lock.ts';
import { logKey } from './state.ts';
import type { DagRun, LogLine, TaskInstance } from './state.ts';

export interface RunRequest extends Pick<DagRun, 'dagId' | 'runId' | 'conf'> {
  /** By default the time on the DAG's clock. */
  readonly logicalDate?: number;
}

/** Starts a run of another DAG, unless there is one of that id, and with a signal waits for its end. */
export type Trigger = (
  request: RunRequest,
  options: { readonly retriesFailed: boolean; readonly waiting?: AbortSignal },
) => Promise<DagRun>;

export interface Attempt {
  readonly dag: Dag;
  readonly run: DagRun;
  readonly instance: TaskInstance;
  readonly records: Turn['records'];
  readonly clock: Clock;
  readonly trigger: Trigger;
  readonly controller: AbortController;
}

const MOST_LOG_LINES = 500;
const MOST_XCOM_CHARACTERS = 1_000_000;

class Skip extends Error {}

const taskFailed = (message: string): PercikError => new PercikError('TASK_FAILED', message);

/** As it will be read back, so that a run behaves the same with a reload and without. */
export function asJson<T>(what: string, value: T): T {
  let text: string | undefined;
  try {
    text = JSON.stringify(value);
  } catch {
    throw taskFailed(
      `${what} cannot be stored as JSON. Store large things as files, and pass on their paths.`,
    );
  }
  if (text && text.length > MOST_XCOM_CHARACTERS)
    throw taskFailed(
      `${what} is over a million characters of JSON. Store it as a file, and pass on its path.`,
    );
  return (text === undefined ? undefined : JSON.parse(text)) as T;
}

async function perform(
  { dag, run, instance, trigger }: Attempt,
  context: TaskContext,
): Promise<unknown> {
  const { taskId, signal } = context;
  const task = dag.tasks[taskId];
  if (task.run) return task.run(context);
  if (task.branch) {
    const chosen = [(await task.branch(context)) ?? []].flat();
    const choices = Object.keys(dag.tasks).filter((id) => dag.tasks[id].upstream?.includes(taskId));
    const stray = chosen.find((id) => !choices.includes(id));
    if (stray !== undefined) throw notFound(`task just after "${taskId}" named`, stray, choices);
    context.log(`Following ${chosen.join(', ') || 'no branch'}.`);
    return chosen;
  }
  // The same id after a reload, so that the other DAG is not started twice.
  const { sameLogicalDate = false } = task;
  const attempt = sameLogicalDate ? '0.0' : `${instance.clears}.${instance.failures}`;
  const runId = `triggered__${dag.id}.${run.number}.${taskId}.${attempt}`;
  context.log(`Triggering ${task.trigger} as ${runId}.`);
  const other = await trigger(
    {
      dagId: task.trigger as string,
      runId,
      conf: run.conf,
      logicalDate: sameLogicalDate ? run.logicalDate : undefined,
    },
    { retriesFailed: sameLogicalDate, waiting: task.waitForCompletion ? signal : undefined },
  );
  if (task.waitForCompletion && other.state === 'failed')
    throw taskFailed(`The run ${runId} of ${task.trigger} failed. See its logs.`);
  return runId;
}

/** Makes one try, and gives the task as it then stands. A function that ignores its signal is left behind. */
export async function tryTask(attempt: Attempt): Promise<TaskInstance> {
  const { dag, run, instance, records, clock, controller } = attempt;
  const [{ taskId, tryNumber }, { signal }] = [instance, controller];
  const { timeout, retries = 0, retryDelay = 0 } = dag.tasks[taskId];
  const xcom = new Map<string, unknown>();
  const log = (message: string): void => {
    const [key, line] = [
      logKey(dag.id, run.runId, taskId),
      { time: Date.now(), tryNumber, message: String(message).slice(0, 10_000) },
    ];
    records
      .transact(async (stored) =>
        stored.put(
          key,
          [...((await stored.get<LogLine[]>(key)) ?? []), line].slice(-MOST_LOG_LINES),
        ),
      )
      .catch(() => undefined);
  };
  const context: TaskContext = {
    dagId: dag.id,
    runId: run.runId,
    taskId,
    tryNumber,
    logicalDate: new Date(run.logicalDate),
    conf: run.conf,
    signal,
    log,
    xcomPush: (key, value) =>
      void xcom.set(checkName("An XCom's key", key), asJson(`The XCom "${key}"`, value)),
    xcomPull<T>(from: string, key = 'return_value') {
      const source = run.tasks.find((other) => other.taskId === from);
      if (!source) throw notFound('task', from, Object.keys(dag.tasks));
      return entryOf(source.xcom, key) as T;
    },
    skip(reason = 'The task asked for that.') {
      throw new Skip(reason);
    },
  };
  const ended = (changes: Partial<TaskInstance>): TaskInstance => ({
    ...instance,
    xcom: Object.fromEntries(xcom),
    endTime: Date.now(),
    ...changes,
  });

  const stopped = new Promise<never>((_, reject) =>
    signal.addEventListener('abort', () => reject(signal.reason as Error)),
  );
  const cancel =
    timeout &&
    clock.at(clock.now() + timeout, () =>
      controller.abort(taskFailed(`The task passed its time-out of ${timeout} ms.`)),
    );
  log(`Try ${tryNumber} begins.`);
  try {
    context.xcomPush('return_value', await Promise.race([stopped, perform(attempt, context)]));
    log('Succeeded.');
    return ended({ state: 'success' });
  } catch (thrown) {
    const error = thrown instanceof Error ? thrown.message : String(thrown);
    if (thrown instanceof Skip) {
      log(`Skipped: ${error}`);
      return ended({ state: 'skipped' });
    }
    const failures = instance.failures + 1;
    log(
      `Failed: ${error}${failures <= retries ? ` Retry ${failures} of ${retries} will follow.` : ''}`,
    );
    return ended(
      failures <= retries
        ? { state: 'up_for_retry', failures, error, retryAt: clock.now() + retryDelay }
        : { state: 'failed', failures, error },
    );
  } finally {
    if (cancel) cancel();
  }
}
