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

type Tally = (
  bins: number,
  hasWideBins: boolean,
  width: number,
  labels: number,
  draws: number,
  visits: number,
  count: number,
  features: number,
  perNode: number,
  binsEach: number,
  tallies: number,
  classes: number,
) => void;

/** The exports of `assembly/index.ts`, which documents them. */
interface Kernels {
  readonly memory: WebAssembly.Memory;
  heapStart(): number;
  readonly binaryGradient: Gradient;
  readonly softmaxGradient: Gradient;
  findNearest(
    tiles: number,
    rows: number,
    width: number,
    centres: number,
    k: number,
    origin: number,
    screen: number,
    scratch: number,
    sums: number,
  ): void;
  addProducts(
    matrix: number,
    size: number,
    stride: number,
    rows: number,
    weights: number,
    count: number,
  ): void;
  centreBlock(
    values: number,
    count: number,
    size: number,
    weights: number,
    roots: number,
    total: number,
    origin: number,
    shift: number,
    rows: number,
    stride: number,
  ): void;
  addGram(matrix: number, stride: number, rows: number, count: number): void;
  drawPoisson(words: number, index: number, floor: number, counts: number, length: number): number;
  findBins(
    values: number,
    rows: number,
    width: number,
    thresholds: number,
    starts: number,
    bins: number,
    hasWideBins: boolean,
  ): void;
  addSparseRows(
    values: number,
    indices: number,
    offsets: number,
    rows: number,
    labels: number,
    weights: number,
    sums: number,
    size: number,
  ): void;
  packNonzeros(sums: number, size: number, positions: number): number;
  descend(
    bins: number,
    hasWideBins: boolean,
    width: number,
    rows: number,
    reached: number,
    hasWideNodes: boolean,
    draws: number,
    nodes: number,
    sides: number,
    visits: number,
  ): number;
  cutRecords(
    text: number,
    size: number,
    last: number,
    origin: number,
    line: number,
    most: number,
    width: number,
    separator: number,
    quote: number,
    escape: number,
    stops: number,
    bounds: number,
    shapes: number,
  ): number;
  readonly countClasses: Tally;
  readonly sumLabels: Tally;
}

const PAGE = 65_536;
const ALIGNMENT = 64;
const IDLE_MILLIS = 1000;

let compiled: WebAssembly.Module | undefined;

export function compileKernels(base64: string): WebAssembly.Module {
  try {
    return new WebAssembly.Module(Uint8Array.from(atob(base64), (char) => char.charCodeAt(0)));
  } catch (cause) {
    throw new PercikError(
      'UNSUPPORTED_ENVIRONMENT',
      'Training needs WebAssembly with SIMD, which is refused here. Use a current browser, and on a ' +
        `page with a Content Security Policy allow 'wasm-unsafe-eval'.`,
      { cause },
    );
  }
}

export function growMemory(memory: WebAssembly.Memory, bytes: number): void {
  const lacking = bytes - memory.buffer.byteLength;
  try {
    if (lacking > 0) memory.grow(Math.ceil(lacking / PAGE));
  } catch (cause) {
    throw new RangeError('WebAssembly is out of memory', { cause });
  }
}

function instantiate(): Kernels {
  compiled ??= compileKernels(code);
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

export function aligned(bytes: number): number {
  return Math.ceil(bytes / ALIGNMENT) * ALIGNMENT;
}

function bytesOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}

/** Doubles in WebAssembly's memory, where the kernels can work on them pass after pass. */
export class Region {
  readonly kernels: Kernels;
  readonly address: number;
  readonly #end: number;

  /** It starts as zeros. */
  constructor(readonly length: number) {
    const { kernels, regions } = (heap ??= { kernels: instantiate(), regions: [] });
    const bytes = aligned(8 * length);
    let address = aligned(kernels.heapStart());
    let place = 0;
    while (place < regions.length && address + bytes > regions[place].address)
      address = regions[place++].#end;
    const size = kernels.memory.buffer.byteLength;
    growMemory(kernels.memory, address + bytes);
    this.kernels = kernels;
    this.address = address;
    this.#end = address + bytes;
    regions.splice(place, 0, this);
    this.view().fill(0, 0, Math.max(0, size - address) / 8);
  }

  /** One region with room for several arrays, given their sizes in bytes, and the address of each. */
  static divided<Name extends string>(
    sizes: Record<Name, number>,
  ): { region: Region; at: Record<Name, number> } {
    const total = Object.values<number>(sizes).reduce((sum, bytes) => sum + aligned(bytes), 0);
    const region = new Region(total / 8);
    const at = { ...sizes };
    let address = region.address;
    for (const name in sizes) {
      at[name] = address;
      address += aligned(sizes[name]);
    }
    return { region, at };
  }

  write(address: number, source: ArrayBufferView): void {
    new Uint8Array(this.kernels.memory.buffer).set(bytesOf(source), address);
  }

  /** Fills `target`. */
  read(address: number, target: ArrayBufferView): void {
    bytesOf(target).set(new Uint8Array(this.kernels.memory.buffer, address, target.byteLength));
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
