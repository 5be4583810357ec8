import code from './assembly/late.ts?wasm';
import { aligned, compileKernels, growMemory } from './heap.ts';

/** The exports of `assembly/late.ts`, which documents them. */
interface LateKernels {
  readonly memory: WebAssembly.Memory;
  heapStart(): number;
  multiply(
    target: number,
    targetStride: number,
    left: number,
    leftStride: number,
    leftDepthStride: number,
    right: number,
    rightStride: number,
    rows: number,
    columns: number,
    depth: number,
    adds: boolean,
  ): void;
  applyLogistic(matrix: number, stride: number, rows: number, columns: number): void;
  scaleByLogisticSlope(values: number, outputs: number, count: number): void;
  squaredLengths(runs: number, count: number, length: number, sums: number): void;
  addProducts(
    matrix: number,
    size: number,
    stride: number,
    rows: number,
    weights: number,
    count: number,
  ): void;
  inferTopics(
    terms: number,
    counts: number,
    length: number,
    k: number,
    prior: number,
    gamma: number,
    shares: number,
    ratios: number,
  ): void;
  learnSentence(
    words: number,
    reaches: number,
    length: number,
    rate: number,
    vectors: number,
    forks: number,
    spare: number,
    stride: number,
    paths: number,
    pathStarts: number,
    logistic: number,
    change: number,
  ): void;
}

interface ArrayKind<T> {
  new (buffer: ArrayBuffer, address: number, length: number): T;
  readonly BYTES_PER_ELEMENT: number;
}

/** WebAssembly's memory never shrinks, so one that has grown past this is not used again. */
const MOST_KEPT_BYTES = 2 ** 24;
/** What aligning the arrays of an area may add. */
const SLACK_BYTES = 2 ** 16;

let compiled: WebAssembly.Module | undefined;
let kept: LateKernels | undefined;

export function roundUpToFour(count: number): number {
  return (count + 3) & ~3;
}

/**
 * Memory for one spell of work by the kernels that load late. An array's `byteOffset` is its address.
 * All areas of a thread share their memory, so one is valid only until the next is made.
 */
export class WorkArea {
  readonly kernels: LateKernels;
  #free: number;

  /** `bytes` is at least what all its arrays will take. */
  constructor(bytes: number) {
    compiled ??= compileKernels(code);
    this.kernels = kept ?? (new WebAssembly.Instance(compiled).exports as unknown as LateKernels);
    kept = bytes > MOST_KEPT_BYTES ? undefined : this.kernels;
    this.#free = aligned(this.kernels.heapStart());
    growMemory(this.kernels.memory, this.#free + bytes + SLACK_BYTES);
  }

  zeros<T extends Float64Array | Float32Array | Int32Array>(Kind: ArrayKind<T>, length: number): T {
    const array = new Kind(this.kernels.memory.buffer, this.#free, length);
    this.#free += aligned(array.byteLength);
    array.fill(0);
    return array;
  }

  copyOf<T extends Float32Array | Int32Array>(source: T): T {
    const array = this.zeros(source.constructor as ArrayKind<T>, source.length);
    array.set(source);
    return array;
  }
}

/** Copies `rows` runs of `length` values from one row-major matrix to another, of another stride. */
export function copyRows(
  source: Float64Array | Float32Array,
  sourceStride: number,
  target: Float64Array | Float32Array,
  targetStride: number,
  rows: number,
  length: number,
): void {
  for (let row = 0; row < rows; row++) {
    const from = row * sourceStride;
    const to = row * targetStride;
    for (let j = 0; j < length; j++) target[to + j] = source[from + j];
  }
}
