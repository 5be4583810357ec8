import { randomLcg } from 'd3-random';
import { LogisticTiles } from '../src/engine/compute/kernels/logistic.ts';
import { race } from './timing.js';
import { Percik } from '../src/index.ts';

const WIDTH = 16;

/** The kernel's loop as one would write it in JavaScript, with the same one logarithm in 256 rows. */
function plainGradient(values, labels, weights) {
  const gradient = new Float64Array(WIDTH + 1);
  let loss = 0;
  let product = 1;
  for (let row = 0, at = 0; row < labels.length; row++, at += WIDTH) {
    let margin = weights[WIDTH];
    for (let j = 0; j < WIDTH; j++) margin += values[at + j] * weights[j];
    const excess = Math.exp(-Math.abs(margin));
    const error = (margin >= 0 ? 1 : excess) / (1 + excess) - labels[row];
    for (let j = 0; j < WIDTH; j++) gradient[j] += error * values[at + j];
    gradient[WIDTH] += error;
    loss += Math.max(margin, 0) - labels[row] * margin;
    product *= 1 + excess;
    if ((row & 255) === 255) {
      loss += Math.log(product);
      product = 1;
    }
  }
  return { loss: loss + Math.log(product), gradient };
}

export async function* raceGradient(_, rows) {
  const random = randomLcg(0.5);
  const values = new Float64Array(rows * WIDTH).map(() => 2 * random() - 1);
  const labels = new Float64Array(rows).map(() => Number(random() < 0.4));
  const weights = new Float64Array(WIDTH + 1).map(() => random() - 0.5);
  const tiles = new LogisticTiles(
    { values, labels, width: WIDTH },
    new Float64Array(WIDTH),
    new Float64Array(WIDTH).fill(1),
  );
  const flat = ({ loss, gradient }) => [loss, ...gradient];
  yield race(
    'Logistic gradient, 16 features, one thread',
    {
      Percik: () => flat(tiles.evaluate(weights)),
      JavaScript: () => flat(plainGradient(values, labels, weights)),
    },
    15,
  );
  tiles.release();
}

/** What it costs to be told nothing about a file. */
export async function* raceDetection([file]) {
  const spark = await Percik.start();
  const { schema } = await spark.read.csv(file);
  const given = {
    schema,
    header: true,
    sep: ',',
    quote: '"',
    escape: '"',
    encoding: 'utf-8',
    skipRows: 0,
    decimal: '.',
    nullValue: '',
  };
  const load = (options) => async () => (await spark.read.csv(file, options)).count();
  yield race('CSV load, all detected', { Percik: load({}), 'all given': load(given) }, 9);
}
