import { untrack } from 'svelte';
import type { JobOptions, PercikError, Progress } from '../../index.ts';

let underWay = $state(0);

export function isAnyTaskRunning(): boolean {
  return underWay > 0;
}

/** Marks work that a reload would cut short. */
export async function whileBusy<T>(work: () => Promise<T>): Promise<T> {
  untrack(() => underWay++);
  try {
    return await work();
  } finally {
    untrack(() => underWay--);
  }
}

/** Has the browser ask before a reload, or closing the tab, ends this work. */
export async function askingBeforeUnload<T>(work: () => Promise<T>): Promise<T> {
  const ask = (event: Event): void => event.preventDefault();
  addEventListener('beforeunload', ask);
  try {
    return await work();
  } finally {
    removeEventListener('beforeunload', ask);
  }
}

/** Work that the page shows: its progress, a way to stop it, and its error. */
export class Task {
  progress = $state.raw<Progress>();
  error = $state<string>();
  #controller: AbortController | undefined;

  get isRunning(): boolean {
    return this.progress !== undefined;
  }

  /** Stops any earlier run. Gives `undefined` if this one fails or is stopped. */
  async run<T>(
    message: string,
    work: (options: Required<JobOptions>) => Promise<T>,
  ): Promise<T | undefined> {
    this.stop();
    const { signal } = (this.#controller = new AbortController());
    this.error = undefined;
    this.progress = { fraction: 0, message };
    const onProgress = (progress: Progress): void => {
      if (!signal.aborted) this.progress = progress;
    };
    try {
      const result = await whileBusy(() => work({ signal, onProgress }));
      return signal.aborted ? undefined : result;
    } catch (error) {
      if (!signal.aborted) this.error = (error as PercikError).message;
      return undefined;
    } finally {
      if (!signal.aborted) this.progress = undefined;
    }
  }

  stop(): void {
    this.#controller?.abort();
    this.progress = undefined;
  }
}
