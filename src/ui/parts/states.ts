/** A colour and a sign for each state of a task, stage or run, so that colour is never the only cue. */
export const STATES: Readonly<
  Record<string, { readonly color: string; readonly sign: string; readonly words: string }>
> = {
  none: { color: '#8d8f98', sign: '', words: 'waiting' },
  queued: { color: '#8d8f98', sign: '…', words: 'queued' },
  running: { color: '#0b7fc0', sign: '▶', words: 'running' },
  success: { color: '#009e73', sign: '✓', words: 'succeeded' },
  failed: { color: '#d5391f', sign: '✕', words: 'failed' },
  up_for_retry: { color: '#b5a800', sign: '↻', words: 'up for retry' },
  skipped: { color: '#cc79a7', sign: '–', words: 'skipped' },
  upstream_failed: { color: '#e08a00', sign: '!', words: 'upstream failed' },
};
