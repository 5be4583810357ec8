import type { JobOptions } from '../common/job-options.ts';

/** The options for one of `count` equal parts of a job. */
export function partOf(options: JobOptions | undefined, index: number, count: number): JobOptions {
  const { signal, onProgress } = options ?? {};
  return {
    signal,
    onProgress:
      onProgress &&
      (({ fraction, message }) => onProgress({ fraction: (index + fraction) / count, message })),
  };
}
