// A document's mixture of topics, by the variational method of Hoffman, Blei and Bach (2010).
import { PercikError } from '../../common/errors.ts';
import type { VectorColumn } from '../../engine/columns/column.ts';
import { roundUpToFour, WorkArea } from '../../engine/compute/kernels/work-area.ts';
import { GammaDraws } from '../../engine/compute/random/gamma-draws.ts';
import type { Roles } from '../instances.ts';
import { sumOf } from '../optimize/vector-math.ts';
import { logGamma } from '../stat/distributions.ts';
import { digamma } from './gamma-functions.ts';

/** Random starts come from a gamma distribution with this shape and a mean of 1. */
export const START_SHAPE = 100;

/** What inference needs of a model. */
export interface Topics {
  /** A row for each term, with its weight in each topic. */
  readonly weights: Float64Array;
  /** Each topic's weight over the whole vocabulary. */
  readonly totals: Float64Array;
  /** The prior of a document's topics. */
  readonly alpha: Float64Array;
  readonly seed: bigint;
}

export function randomStart(length: number, seed: bigint): Float64Array {
  const random = new GammaDraws(seed);
  return new Float64Array(length).map(() => random.nextGamma(START_SHAPE, 1 / START_SHAPE));
}

export function topicTotals(weights: Float64Array, k: number): Float64Array {
  const totals = new Float64Array(k);
  for (let first = 0; first < weights.length; first += k)
    for (let topic = 0; topic < k; topic++) totals[topic] += weights[first + topic];
  return totals;
}

/** The mean logarithm of each share, under a Dirichlet distribution. */
export function expectedLogs(parameters: Float64Array): Float64Array {
  const ofTotal = digamma(sumOf(parameters));
  return parameters.map((parameter) => digamma(parameter) - ofTotal);
}

export function checkCounts({ stage, featuresCol }: Roles, { values }: VectorColumn): void {
  for (let at = 0; at < values.length; at++) {
    if (values[at] >= 0 && values[at] < Infinity) continue;
    throw new PercikError(
      'INVALID_FEATURE',
      `${stage} needs counts of terms, but found ${values[at]} in "${featuresCol}". Make them with CountVectorizer.`,
    );
  }
}

function longestRow({ csr, size, length }: VectorColumn): number {
  if (!csr) return size;
  let longest = 0;
  for (let row = 0; row < length; row++)
    longest = Math.max(longest, csr.offsets[row + 1] - csr.offsets[row]);
  return longest;
}

/** Infers the topics of one document after another. It lives in a `WorkArea`. */
export class Inference {
  /** The Dirichlet parameters of the last document's topics. */
  readonly gamma: Float64Array;
  readonly #area: WorkArea;
  readonly #documents: VectorColumn;
  readonly #topics: Topics;
  readonly #stride: number;
  readonly #start: Float64Array;
  readonly #logTotals: Float64Array;
  /** Each term's chance in each topic, worked out when the term is first met. */
  readonly #chances: Float64Array;
  readonly #isKnown: Uint8Array;
  readonly #prior: Float64Array;
  readonly #shares: Float64Array;
  // Of the last document's terms.
  readonly #terms: Int32Array;
  readonly #ownChances: Float64Array;
  readonly #counts: Float64Array;
  readonly #ratios: Float64Array;
  #length = 0;

  constructor(documents: VectorColumn, topics: Topics) {
    const k = topics.alpha.length;
    const stride = k + (k & 1);
    const room = roundUpToFour(longestRow(documents));
    const area = new WorkArea(8 * (3 * stride + room * (stride + 2)));
    this.#area = area;
    this.#documents = documents;
    this.#topics = topics;
    this.#stride = stride;
    this.#start = randomStart(k, topics.seed);
    this.#logTotals = topics.totals.map(digamma);
    this.#chances = new Float64Array(topics.weights.length);
    this.#isKnown = new Uint8Array(topics.weights.length / k);
    this.gamma = area.zeros(Float64Array, stride).subarray(0, k);
    this.#prior = area.zeros(Float64Array, stride);
    this.#prior.set(topics.alpha);
    this.#shares = area.zeros(Float64Array, stride);
    this.#terms = new Int32Array(room);
    this.#ownChances = area.zeros(Float64Array, room * stride);
    this.#counts = area.zeros(Float64Array, room);
    this.#ratios = area.zeros(Float64Array, room);
  }

  /** Fills `gamma`, or gives false for a document with no terms. */
  infer(row: number): boolean {
    this.#gather(row);
    if (this.#length === 0) return false;
    const length = roundUpToFour(this.#length);
    this.#counts.fill(0, this.#length, length);
    this.gamma.set(this.#start);
    this.#area.kernels.inferTopics(
      this.#ownChances.byteOffset,
      this.#counts.byteOffset,
      length,
      this.gamma.length,
      this.#prior.byteOffset,
      this.gamma.byteOffset,
      this.#shares.byteOffset,
      this.#ratios.byteOffset,
    );
    return true;
  }

  /** Adds how often the last document is expected to have drawn each term from each topic. */
  addUses(uses: Float64Array): void {
    const k = this.gamma.length;
    const shares = this.#shares;
    const chances = this.#chances;
    for (let i = 0; i < this.#length; i++) {
      const first = this.#terms[i] * k;
      const ratio = this.#ratios[i];
      for (let topic = 0; topic < k; topic++)
        uses[first + topic] += ratio * shares[topic] * chances[first + topic];
    }
  }

  /** The last document's part of the lower bound on the log-likelihood. */
  bound(): number {
    const { gamma } = this;
    const { alpha } = this.#topics;
    const logShares = expectedLogs(gamma);
    let bound = logGamma(sumOf(alpha)) - logGamma(sumOf(gamma));
    for (let topic = 0; topic < gamma.length; topic++) {
      bound += (alpha[topic] - gamma[topic]) * logShares[topic];
      bound += logGamma(gamma[topic]) - logGamma(alpha[topic]);
    }
    for (let i = 0; i < this.#length; i++) {
      const chance = this.#counts[i] / this.#ratios[i];
      bound +=
        this.#counts[i] * (chance > 1e-80 ? Math.log(chance) : this.#logChance(i, logShares));
    }
    return bound;
  }

  /** For a term so unlikely that its chance is lost to rounding. */
  #logChance(i: number, logShares: Float64Array): number {
    const first = this.#terms[i] * logShares.length;
    const logs = logShares.map(
      (log, topic) => log + digamma(this.#topics.weights[first + topic]) - this.#logTotals[topic],
    );
    const largest = Math.max(...logs);
    return largest + Math.log(sumOf(logs.map((log) => Math.exp(log - largest))));
  }

  #gather(row: number): void {
    const { values, csr, size } = this.#documents;
    const k = this.gamma.length;
    const chances = this.#chances;
    const own = this.#ownChances;
    const start = csr ? csr.offsets[row] : row * size;
    const end = csr ? csr.offsets[row + 1] : start + size;
    let length = 0;
    for (let at = start; at < end; at++) {
      if (values[at] === 0) continue;
      const term = csr ? csr.indices[at] : at - start;
      if (this.#isKnown[term] === 0) this.#learnChances(term);
      const first = length * this.#stride;
      for (let topic = 0; topic < k; topic++) own[first + topic] = chances[term * k + topic];
      this.#terms[length] = term;
      this.#counts[length++] = values[at];
    }
    this.#length = length;
  }

  #learnChances(term: number): void {
    const k = this.gamma.length;
    for (let topic = 0; topic < k; topic++) {
      const log = digamma(this.#topics.weights[term * k + topic]) - this.#logTotals[topic];
      this.#chances[term * k + topic] = Math.exp(log);
    }
    this.#isKnown[term] = 1;
  }
}
