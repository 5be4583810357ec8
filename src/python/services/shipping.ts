import { Accumulator } from '../../engine/api/rdd/accumulator.ts';
import type { Context } from './context.ts';

/** Passes on what the executors' functions print, as Spark does, to the standard error. */
class Printer extends Accumulator<unknown> {
  constructor(private readonly context: Context) {
    super(0);
  }

  override add(text: string): void {
    this.context.emit({ output_type: 'stream', name: 'stderr', text });
  }
}

/** Only Python can add its values, so this holds the tasks' pickled totals until Python takes them. */
class Inbox extends Accumulator<unknown> {
  readonly #totals: Uint8Array[] = [];

  constructor() {
    super(0);
  }

  override add(total: Uint8Array): void {
    this.#totals.push(total);
  }

  take(): Uint8Array[] {
    return this.#totals.splice(0);
  }
}

/** For `percik/shipping.py`, broadcasts and accumulators. */
export function shippingServices(context: Context): object {
  return {
    Inbox,
    printer: new Printer(context),
    blobOf: (bytes: Uint8Array<ArrayBuffer>) => new Blob([bytes]),
    bytesOf: async (blob: Blob) => new Uint8Array(await blob.arrayBuffer()),
  };
}
