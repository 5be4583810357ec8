import type { Component } from 'svelte';
import type { Percik } from '../../index.ts';
import type { Job } from '../../jobs/job.ts';

export interface FormProps<Survey, Settings> {
  spark: Percik;
  /** When the last run ended. It may have stored files that a form offers. */
  lastRun?: number;
  survey: Survey;
  settings: Settings;
  change: (changed: Partial<Settings>) => void;
  /** For a choice on which the guesses depend. What is not in `kept` is guessed again. */
  resurvey: (kept: Partial<Settings>) => void;
}

/** A job, and the two parts of its page that are its own. */
export interface JobView<Survey = object, Settings = object, Result = object> {
  readonly job: Job<Survey, Settings, Result>;
  readonly Form: Component<FormProps<Survey, Settings>>;
  readonly Result: Component<{ spark: Percik; result: Result }>;
}

/** Checks that the parts agree, and then forgets their types, which the frame does not need. */
export function view<Survey, Settings, Result>(parts: JobView<Survey, Settings, Result>): JobView {
  return parts as unknown as JobView;
}
