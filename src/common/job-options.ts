import { checkOptions, invalidArgument } from './arguments.ts';

export interface Progress {
  /** From 0 to 1, never falling. An estimate until it reaches 1, since plans adapt as they run. */
  readonly fraction: number;
  /** What is being done, in a few words. */
  readonly message: string;
}

/** The last argument of every call that touches data. */
export interface JobOptions {
  /** Stops the work, which then rejects with the code `ABORTED`. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
}

/** Refuses options that a call would otherwise ignore. `others` are the call's own. */
export function checkJobOptions<Options extends JobOptions>(
  owner: string,
  options: Options | undefined,
  others: readonly string[] = [],
): Partial<Options> {
  if (options == null) return {};
  checkOptions(owner, options, [...others, 'signal', 'onProgress']);
  if (options.signal != null && typeof options.signal.addEventListener !== 'function')
    throw invalidArgument(`${owner}'s signal must be the signal of an AbortController.`);
  if (options.onProgress != null && typeof options.onProgress !== 'function')
    throw invalidArgument(`${owner}'s onProgress must be a function.`);
  return options;
}
