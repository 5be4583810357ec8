import { isHosted } from './site.ts';

/** Each open tab holds a share of this lock, so that they can be counted. */
const TABS = 'percik-open-tabs';
/** The copy waits for a first result, so as not to slow that; but no longer than this. */
const PATIENCE_MILLIS = 10_000;

function serviceWorkers(): ServiceWorkerContainer | undefined {
  try {
    return isHosted && import.meta.env.PROD ? navigator.serviceWorker : undefined;
  } catch {
    // In a sandboxed frame, even looking throws.
    return undefined;
  }
}

/** The copy of the site that a service worker keeps, and any newer version that waits beside it. */
export class Offline {
  isReady = $state(false);
  waiting = $state.raw<ServiceWorker>();
  readonly #workers = serviceWorkers();
  #isAsked = false;

  constructor() {
    if (!this.#workers) return;
    navigator.locks
      ?.request(TABS, { mode: 'shared' }, () => new Promise(() => {}))
      .catch(() => undefined);
    setTimeout(() => this.keepCopy(), this.#workers.controller ? 0 : PATIENCE_MILLIS);
  }

  keepCopy(): void {
    if (this.#isAsked) return;
    this.#isAsked = true;
    // Without it, the site only needs the network.
    this.#register().catch(() => undefined);
  }

  /** False if another tab is open, which the new version would take over in mid-use. */
  async update(): Promise<boolean> {
    const { held = [] } = await navigator.locks.query();
    if (held.filter(({ name }) => name === TABS).length > 1) return false;
    this.#workers?.addEventListener('controllerchange', () => location.reload());
    this.waiting?.postMessage({ type: 'SKIP_WAITING' });
    return true;
  }

  async #register(): Promise<void> {
    if (!this.#workers) return;
    const registration = await this.#workers.register('./sw.js');
    const look = (): void => {
      this.waiting = (registration.active && registration.waiting) ?? undefined;
      registration.installing?.addEventListener('statechange', look, { once: true });
    };
    registration.addEventListener('updatefound', look);
    look();
    await this.#workers.ready;
    this.isReady = true;
  }
}
