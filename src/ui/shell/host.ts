import { getContext } from 'svelte';
import type { Route } from './route.svelte.ts';

/** The parts of a page that a widget may leave out. */
export const HIDEABLE = ['heading', 'data', 'settings', 'code', 'notebooks', 'executors'] as const;

export interface HostOptions {
  readonly isEmbedded?: boolean;
  /** The name of a widget's workspace, which keeps its records apart from the app's. */
  readonly workspace?: string;
  /** Where dialogs go, if not in the document's body. */
  readonly root?: HTMLElement;
  readonly hidden?: readonly string[];
  /** Whether the first job that is shown runs unasked. */
  readonly runsAtOnce?: boolean;
  readonly tell?: (event: 'progress' | 'result' | 'error', detail: object) => void;
}

/** The app, or one widget. Pages keep here what outlives them, since widgets share their modules. */
export class Host {
  readonly #kept = new Map<unknown, unknown>();
  readonly #endings: (() => unknown)[] = [];

  constructor(
    readonly route: Route,
    readonly options: HostOptions = {},
  ) {}

  get context(): Map<unknown, Host> {
    return new Map([[Host, this]]);
  }

  shows(part: (typeof HIDEABLE)[number]): boolean {
    return !this.options.hidden?.includes(part);
  }

  /** The one thing under this key, made when it is first asked for. `end` is called when the host goes. */
  kept<T>(key: string, make: () => T, end?: (thing: T) => unknown): T {
    if (!this.#kept.has(key)) {
      const thing = make();
      this.#kept.set(key, thing);
      this.#endings.push(() => end?.(thing));
    }
    return this.#kept.get(key) as T;
  }

  async end(): Promise<void> {
    await Promise.allSettled(this.#endings.map(async (end) => end()));
  }
}

export function useHost(): Host {
  return getContext(Host);
}
