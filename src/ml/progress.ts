import type { JobOptions } from '../common/job-options.ts';

/** The options for one of `count` equal parts of a job, or for `span` of them in a row. */
export function partOf(
  options: JobOptions | undefined,
  index: number,
  count: number,
  span = 1,
): JobOptions {
  const { signal, onProgress } = options ?? {};
  return {
    signal,
    onProgress:
      onProgress &&
      (({ fraction, message }) =>
        onProgress({ fraction: (index + span * fraction) / count, message })),
  };
}
