import type { Percik } from '../../index.ts';
import type { Notebook } from '../../notebook/cells.ts';
import type { Dropped } from '../parts/dropped.ts';
import { Task } from '../parts/task.svelte.ts';
import type { Host } from '../shell/host.ts';
import { hrefOf } from '../shell/route.svelte.ts';
import { storeDropped } from './uploads.ts';
import type { Stored } from './uploads.ts';

/** Files on their way to the Notebook page, from that page or any other. */
class Arrivals {
  readonly task = new Task();
  /** What came last, while the page stays at the notebook that it was for. */
  last = $state.raw<Stored & { readonly shownAt?: string }>();
  #turn: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly spark: Percik,
    private readonly host: Host,
  ) {}

  /** Stores them, and opens the first notebook among them. */
  receive(
    dropped: Dropped[] | Promise<Dropped[]>,
    open?: Notebook & { readonly path: string },
  ): Promise<unknown> {
    const { route } = this.host;
    return (this.#turn = this.#turn.then(async () => {
      if (route.page !== 'notebook') route.go('#/notebook');
      this.last = undefined;
      await this.task.run('Storing', async (options) => {
        const stored = await storeDropped(this.spark, await dropped, open, options);
        const [path] = stored.notebooks;
        this.last = { ...stored, shownAt: path ?? open?.path };
        if (path) route.go(hrefOf('/notebook', { path }));
      });
    }));
  }
}

export function arrivalsAt(host: Host, spark: Percik): Arrivals {
  return host.kept('arrivals', () => new Arrivals(spark, host));
}
