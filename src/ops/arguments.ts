import { invalidArgument } from '../common/arguments.ts';
import { describeJs, isRecord } from '../engine/types/values/from-js.ts';

export function checkListener<Listener>(listener: Listener): Listener {
  if (typeof listener === 'function') return listener;
  throw invalidArgument(`A listener cannot be ${describeJs(listener)}. Give a function.`);
}

/** Refuses a Map, an array or text, whose entries would be lost or misread. */
export function checkRecord(what: string, values: unknown): void {
  if (!isRecord(values))
    throw invalidArgument(
      `${what} cannot be ${describeJs(values)}. Give an object, such as { depth: 3 }.`,
    );
}

/** For an argument that MLflow's call has and ours lacks, which would be passed by habit. */
export function checkNoMore(owner: string, extra: readonly unknown[], instead: string): void {
  const stray = extra.find((value) => value !== undefined);
  if (stray !== undefined)
    throw invalidArgument(`${owner} has no use for ${describeJs(stray)}. ${instead}`);
}
