import { getContext, setContext } from 'svelte';
import type { JobState } from './job-state.svelte.ts';

/** What the parts of a job's page can ask of the frame around them. */
interface Frame {
  readonly page: JobState;
  /** Runs the job that is shown again, with some settings changed. */
  runAgainWith(settings: object): void;
}

const KEY = Symbol('frame');

export function provideFrame(frame: Frame): void {
  setContext(KEY, frame);
}

export function useFrame(): Frame {
  return getContext<Frame>(KEY);
}
