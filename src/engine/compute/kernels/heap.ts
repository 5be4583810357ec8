import { PercikError } from '../../../common/errors.ts';
import code from './assembly/index.ts?wasm';

type Gradient = (
  tiles: number,
  count: number,
  width: number,
  isWeighted: boolean,
  weights: number,
  sums: number,
  scratch: number,
  classes: number,
) => number;

/** The exports of `assembly/index.ts`, which documents them. */
interface Kernels {
  readonly memory: WebAssembly.Memory;
  heapStart(): number;
  readonly binaryGradient: Gradient;
  readonly softmaxGradient: Gradient;
  findNearest(tiles: number, count: number, width: number, centres: number, k: number): void;
  addProducts(
    matrix: number,
    size: number,
    stride: number,
    rows: number,
    weights: number,
    count: number,
  ): void;
  sumByNearest(tiles: number, rows: number, width: number, sums: number): void;
}

const PAGE = 65_536;
const ALIGNMENT = 64;
const IDLE_MILLIS = 1000;

let compiled: WebAssembly.Module | undefined;

function instantiate(): Kernels {
  try {
    compiled ??= new WebAssembly.Module(Uint8Array.from(atob(code), (char) => char.charCodeAt(0)));
  } catch (cause) {
    throw new PercikError(
      'UNSUPPORTED_ENVIRONMENT',
      'Training needs WebAssembly with SIMD, which is refused here. Use a current browser, and on a ' +
        `page with a Content Security Policy allow 'wasm-unsafe-eval'.`,
      { cause },
    );
  }
  return new WebAssembly.Instance(compiled).exports as unknown as Kernels;
}

/** The kernels of this thread, and the regions of their memory that are in use, by address. */
let heap: { readonly kernels: Kernels; readonly regions: Region[] } | undefined;

let idleTimer: ReturnType<typeof setTimeout> | undefined;

/** WebAssembly's memory never shrinks, so it is given back whole; but not at once, as the next fit would pay for new pages. */
function letGoIfIdle(): void {
  idleTimer = undefined;
  if (heap?.regions.length === 0) heap = undefined;
}

/** Doubles in WebAssembly's memory, where the kernels can work on them pass after pass. */
export class Region {
  readonly kernels: Kernels;
  readonly address: number;
  readonly #end: number;

  /** It starts as zeros. */
  constructor(readonly length: number) {
    const { kernels, regions } = (heap ??= { kernels: instantiate(), regions: [] });
    const bytes = Math.ceil((8 * length) / ALIGNMENT) * ALIGNMENT;
    let address = Math.ceil(kernels.heapStart() / ALIGNMENT) * ALIGNMENT;
    let place = 0;
    while (place < regions.length && address + bytes > regions[place].address)
      address = regions[place++].#end;
    const size = kernels.memory.buffer.byteLength;
    try {
      if (address + bytes > size) kernels.memory.grow(Math.ceil((address + bytes - size) / PAGE));
    } catch (cause) {
      throw new RangeError('WebAssembly is out of memory', { cause });
    }
    this.kernels = kernels;
    this.address = address;
    this.#end = address + bytes;
    regions.splice(place, 0, this);
    this.view().fill(0, 0, Math.max(0, size - address) / 8);
  }

  /** Valid until the next region is made, since growing the memory detaches every view. */
  view(): Float64Array {
    return new Float64Array(this.kernels.memory.buffer, this.address, this.length);
  }

  release(): void {
    const place = heap?.regions.indexOf(this) ?? -1;
    if (place >= 0) heap?.regions.splice(place, 1);
    if (heap?.regions.length === 0) idleTimer ??= setTimeout(letGoIfIdle, IDLE_MILLIS);
  }
}
