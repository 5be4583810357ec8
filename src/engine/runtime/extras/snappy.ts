import { snappyUncompress } from 'hyparquet';
import code from '../../compute/kernels/assembly/snappy.ts?wasm';

/** The exports of `assembly/snappy.ts`, which documents them. */
interface Kernel {
  readonly memory: WebAssembly.Memory;
  heapStart(): number;
  decompress(input: number, size: number, output: number, length: number): number;
}

const PAGE = 65_536;
const SLACK = 64;

let kernel: Kernel | undefined;

function instantiate(): Kernel {
  const binary = Uint8Array.from(atob(code), (char) => char.charCodeAt(0));
  return new WebAssembly.Instance(new WebAssembly.Module(binary)).exports as unknown as Kernel;
}

function withKernel(input: Uint8Array, length: number): Uint8Array | undefined {
  try {
    kernel ??= instantiate();
    const { memory } = kernel;
    const start = kernel.heapStart();
    const output = start + input.length + SLACK;
    const lacking = output + length + SLACK - memory.buffer.byteLength;
    if (lacking > 0) memory.grow(Math.ceil(lacking / PAGE));
    const result = new Uint8Array(memory.buffer, output, length);
    new Uint8Array(memory.buffer).set(input, start);
    return kernel.decompress(start, input.length, output, length) ? result : undefined;
  } catch {
    return undefined;
  }
}

/** The result is valid only until the next call. */
export function decompressSnappy(input: Uint8Array, length: number): Uint8Array {
  const quick = withKernel(input, length);
  if (quick) return quick;
  // Where WebAssembly is refused; and for a damaged page, of which the library says more.
  const output = new Uint8Array(length);
  snappyUncompress(input, output);
  return output;
}
