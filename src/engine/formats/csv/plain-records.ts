import { Region } from '../../compute/kernels/heap.ts';
import { CR, LF } from '../splits.ts';
import { NONE } from './dialect.ts';
import type { Dialect } from './dialect.ts';
import { SHAPE_SIZE, START } from './records.ts';

/** The text goes to the kernel in pieces that stay in the processor's cache. */
const WINDOW = 32 * 1024;
const MOST_RECORDS = 2048;
/** A window that gives less than this was not worth its copy, so the next waits ever longer. */
const LEAST_GAIN = 2048;
const SIZES = {
  stops: 256,
  text: WINDOW + 128,
  bounds: 8 * WINDOW,
  shapes: 4 * SHAPE_SIZE * (MOST_RECORDS + 1),
};

type Memory = ReturnType<typeof Region.divided<keyof typeof SIZES>>;

/** Hands runs of plain lines, which most lines are, to a SIMD kernel. */
export class PlainRecords {
  /** The position from which `cut` is worth calling. */
  resumesAt = 0;
  /** Where the line after the last cut starts. */
  next = 0;
  #pause = LEAST_GAIN;

  private constructor(
    private readonly bytes: Uint8Array,
    private readonly dialect: Dialect,
    private readonly width: number,
    private readonly last: number,
    private readonly memory: Memory,
  ) {}

  /**
   * For records that start up to `last`, with a byte that is not 1 in `suspects`. Nothing for a short
   * text, a dialect that the kernel does not know, or where WebAssembly is refused.
   */
  static open(
    bytes: Uint8Array,
    dialect: Dialect,
    width: number,
    last: number,
    suspects: Uint8Array,
  ): PlainRecords | undefined {
    const { separator, byBlanks, quote, comment } = dialect;
    const isKnown = !byBlanks && separator.length === 1 && separator[0] !== quote;
    if (!isKnown || width < 1 || last < WINDOW) return undefined;
    let memory: Memory;
    try {
      memory = Region.divided(SIZES);
    } catch {
      return undefined;
    }
    const stops = suspects.slice();
    stops[LF] = stops[CR] = 1;
    if (comment !== NONE) stops[comment] = 1;
    memory.region.write(memory.at.stops, stops);
    return new PlainRecords(bytes, dialect, width, last, memory);
  }

  /** Adds records after the first `length`, as far as there is room, and gives their count. */
  cut(start: number, line: number, bounds: Int32Array, shapes: Int32Array, length: number): number {
    const { width, last } = this;
    const { separator, quote, escape } = this.dialect;
    const { region, at } = this.memory;
    const text = this.bytes.subarray(start, start + WINDOW);
    region.write(at.text, text);
    const count = region.kernels.cutRecords(
      at.text,
      text.length,
      last - start,
      start,
      line,
      Math.min(MOST_RECORDS, shapes.length / SHAPE_SIZE - length),
      width,
      separator[0],
      quote,
      escape,
      at.stops,
      at.bounds,
      at.shapes,
    );
    const end = length + count;
    region.read(at.bounds, bounds.subarray(2 * width * length, 2 * width * end));
    region.read(at.shapes, shapes.subarray(SHAPE_SIZE * length, SHAPE_SIZE * end));
    this.next = new Int32Array(region.kernels.memory.buffer, at.shapes)[SHAPE_SIZE * count + START];
    if (this.next - start >= LEAST_GAIN) this.#pause = LEAST_GAIN;
    else {
      this.resumesAt = this.next + this.#pause;
      this.#pause = Math.min(2 * this.#pause, 8 * WINDOW);
    }
    return count;
  }

  close(): void {
    this.memory.region.release();
  }
}
