import { copyRows, roundUpToFour, WorkArea } from './work-area.ts';

/** The most rows that pass through a network at once. */
export const NETWORK_ROWS = 64;

/** What lies between two layers. A bias is the weight of one more input, which is always 1. */
interface Link {
  readonly inputs: number;
  readonly outputs: number;
  /** A row for each input, and one of biases. */
  readonly weights: Float64Array;
  readonly transposed: Float64Array;
  readonly slopes: Float64Array;
}

interface Layer {
  readonly stride: number;
  readonly values: Float64Array;
  /** The slope of the loss in each unit's sum. */
  readonly errors: Float64Array;
}

function strideOf(units: number): number {
  return roundUpToFour(units + 1);
}

export function weightCount(sizes: readonly number[]): number {
  return sizes.slice(1).reduce((count, outputs, i) => count + (sizes[i] + 1) * outputs, 0);
}

/** Fully connected layers, logistic but for the last. It lives in a `WorkArea`. */
export class Network {
  readonly #area: WorkArea;
  readonly #layers: readonly Layer[];
  readonly #links: Link[] = [];
  readonly #weightCount: number;

  /** `weights` has, for each layer after the first, the weights from each input in turn and then the biases. */
  constructor(sizes: readonly number[], weights: Float64Array) {
    const strides = sizes.map(strideOf);
    const units = strides.reduce((sum, stride) => sum + stride);
    const area = new WorkArea(8 * (3 * weightCount(strides) + 2 * NETWORK_ROWS * units));
    this.#area = area;
    this.#weightCount = weights.length;
    this.#layers = strides.map((stride) => ({
      stride,
      values: area.zeros(Float64Array, NETWORK_ROWS * stride),
      errors: area.zeros(Float64Array, NETWORK_ROWS * stride),
    }));
    for (let row = 0; row < NETWORK_ROWS; row++)
      this.#layers[0].values[row * strides[0] + sizes[0]] = 1;
    let first = 0;
    for (let i = 1; i < sizes.length; i++) {
      this.#links.push(this.#link(sizes[i - 1], sizes[i], weights.subarray(first)));
      first += (sizes[i - 1] + 1) * sizes[i];
    }
  }

  /** `forward` leaves each row's scores in its `values`, and `backward` reads its `errors`. */
  get top(): Layer {
    return this.#layers[this.#links.length];
  }

  forward(rows: Float64Array, count: number): void {
    const { kernels } = this.#area;
    const [bottom] = this.#layers;
    const width = this.#links[0].inputs;
    copyRows(rows, width, bottom.values, bottom.stride, count, width);
    this.#links.forEach(({ inputs, outputs, weights }, i) => {
      const below = this.#layers[i];
      const above = this.#layers[i + 1];
      kernels.multiply(
        above.values.byteOffset,
        above.stride,
        below.values.byteOffset,
        below.stride,
        1,
        weights.byteOffset,
        above.stride,
        count,
        outputs,
        inputs + 1,
        false,
      );
      if (above !== this.top)
        kernels.applyLogistic(above.values.byteOffset, above.stride, count, outputs);
    });
  }

  /** Adds the slopes of the rows that last went forward. */
  backward(count: number): void {
    const { kernels } = this.#area;
    for (let i = this.#links.length - 1; i >= 0; i--) {
      const { inputs, outputs, transposed, slopes } = this.#links[i];
      const below = this.#layers[i];
      const above = this.#layers[i + 1];
      kernels.multiply(
        slopes.byteOffset,
        above.stride,
        below.values.byteOffset,
        1,
        below.stride,
        above.errors.byteOffset,
        above.stride,
        inputs + 1,
        outputs,
        count,
        true,
      );
      if (i === 0) return;
      kernels.multiply(
        below.errors.byteOffset,
        below.stride,
        above.errors.byteOffset,
        above.stride,
        1,
        transposed.byteOffset,
        below.stride,
        count,
        inputs,
        outputs,
        false,
      );
      const { errors, values, stride } = below;
      kernels.scaleByLogisticSlope(errors.byteOffset, values.byteOffset, count * stride);
    }
  }

  /** The sum of all slopes so far, in the order of the weights. */
  gradient(): Float64Array {
    const gradient = new Float64Array(this.#weightCount);
    let first = 0;
    for (const { inputs, outputs, slopes } of this.#links) {
      copyRows(slopes, strideOf(outputs), gradient.subarray(first), outputs, inputs + 1, outputs);
      first += (inputs + 1) * outputs;
    }
    return gradient;
  }

  #link(inputs: number, outputs: number, given: Float64Array): Link {
    const room = strideOf(inputs) * strideOf(outputs);
    const weights = this.#area.zeros(Float64Array, room);
    const transposed = this.#area.zeros(Float64Array, room);
    copyRows(given, outputs, weights, strideOf(outputs), inputs + 1, outputs);
    for (let input = 0; input < inputs; input++) {
      for (let output = 0; output < outputs; output++)
        transposed[output * strideOf(inputs) + input] = given[input * outputs + output];
    }
    return { inputs, outputs, weights, transposed, slopes: this.#area.zeros(Float64Array, room) };
  }
}
