import { checkWhole, invalidArgument } from '../../common/arguments.ts';
import { PercikError } from '../../common/errors.ts';
import { checkJobOptions } from '../../common/job-options.ts';
import type { JobOptions } from '../../common/job-options.ts';
import { columnOf } from '../../engine/columns/build.ts';
import type { Batch } from '../../engine/columns/column.ts';
import { concatBatches } from '../../engine/columns/concat.ts';
import { valuesOf } from '../../engine/columns/read.ts';
import type { DataFrame } from '../../engine/api/dataframe.ts';
import { defineProgram } from '../../engine/runtime/program.ts';
import * as F from '../../engine/api/functions.ts';
import { collectBatches } from '../../engine/physical/actions.ts';
import type { OnPlan } from '../../engine/physical/actions.ts';
import { seedOrRandom, XorShiftRandom } from '../../engine/compute/random/xorshift.ts';
import { isTemporal } from '../../engine/types/data-type.ts';
import { describeJs } from '../../engine/types/values/from-js.ts';
import { fromBatches } from '../../engine/logical/verbs/create.ts';
import { kindOf } from '../drift/compare.ts';
import { checkTables } from '../drift/psi.ts';
import { bias, canDrift } from './bias.ts';
import { binned, drawFrom, pick } from './bins.ts';
import type { Binned, Plain, Random } from './bins.ts';
import { drawFeatures } from './feature-model.ts';
import { fitLabelModel } from './label-model.ts';

export type DriftKind = 'none' | 'feature' | 'relation';

const DRIFTS: readonly DriftKind[] = ['none', 'feature', 'relation'];

export interface SimulationOptions extends JobOptions {
  /** The column that is drawn from its relation to the others. */
  readonly label?: string;
  /** By default 7,000. */
  readonly rows?: number;
  /** Nothing; one column's values, the default if `column` is given; or the label's relation to the features. */
  readonly drift?: DriftKind;
  /** The column to bias; by default one at random. */
  readonly column?: string;
  readonly seed?: number;
}

export interface Simulation {
  readonly batch: DataFrame;
  /** The column that was biased. */
  readonly column?: string;
  /** What was done, in a sentence. */
  readonly description: string;
}

interface Request extends OnPlan {
  readonly names: readonly string[];
  /** Positions, or -1. */
  readonly label: number;
  readonly biased: number;
  readonly drift: DriftKind;
  readonly rows: number;
  readonly seed: bigint;
}

const LEARNT_ROWS = 20_000;
const MOST_ROWS = 1_000_000;

function isIdLike(values: readonly Plain[]): boolean {
  return (
    values.length >= 20 &&
    values.some((value) => typeof value === 'string') &&
    new Set(values).size > 0.95 * values.length
  );
}

/** With `isChanged`, half the features are read from another row, so that what they said of the label no longer holds. */
function drawLabels(
  features: readonly Binned[],
  codes: readonly Uint8Array[],
  label: Binned,
  isChanged: boolean,
  rows: number,
  random: Random,
): Plain[] {
  const { strongest, draw } = fitLabelModel(features, label);
  const isCut = features.map((_, i) => isChanged && (i === strongest || random() < 0.5));
  return Array.from({ length: rows }, (_, row) => {
    const other = Math.floor(random() * rows);
    return drawFrom(
      label,
      draw((i) => codes[i][isCut[i] ? other : row], random),
      random,
    );
  });
}

export const drawBatch = defineProgram(
  'simulate',
  async (job, { plan, names, label, drift, rows, seed, ...request }: Request) => {
    const sample = concatBatches(await collectBatches.run(job, { plan }));
    const [generator, real] = [
      new XorShiftRandom(seed),
      sample.columns.map((column) => valuesOf(column) as Plain[]),
    ];
    const random = (): number => generator.nextDouble();
    const columns = real.map((values, i) => binned(values, sample.columns[i].type === 'double'));
    const features = [...names.keys()].filter((i) => i !== label && !isIdLike(real[i]));
    const drawn = drawFeatures(
      features.map((i) => columns[i]),
      columns[label],
      rows,
      random,
    );
    const values = names.map((_, i): Plain[] => {
      const codes = drawn[features.indexOf(i)];
      return codes
        ? Array.from(codes, (code) => drawFrom(columns[i], code, random))
        : Array.from({ length: rows }, (_, row) => `sim-${seed}-${row + 1}`);
    });

    let [biased, description] = [
      -1,
      drift === 'relation'
        ? `The features are as before, but ${names[label]} follows them differently.`
        : 'Nothing has drifted.',
    ];
    if (drift === 'feature') {
      const possible = features.filter(
        (i) => canDrift(columns[i]) && (request.biased < 0 || i === request.biased),
      );
      if (possible.length === 0)
        throw invalidArgument(
          `${request.biased < 0 ? 'No column can' : `"${names[request.biased]}" cannot`} be biased: that takes a feature with at least two values, and no ID.`,
        );
      biased = pick(possible, random);
      description = `${names[biased]} ${bias(columns[biased], values[biased], generator)}.`;
      drawn[features.indexOf(biased)] = Uint8Array.from(values[biased], columns[biased].binOf);
    }
    if (label >= 0)
      values[label] = drawLabels(
        features.map((i) => columns[i]),
        drawn,
        columns[label],
        drift === 'relation',
        rows,
        random,
      );
    const batch: Batch = {
      length: rows,
      columns: values.map((cells, i) => columnOf(sample.columns[i].type, cells)),
    };
    return { batch, biased, description };
  },
);

/** Fresh rows like a table's, from a model of it. No row is a copy, except by chance. */
export async function simulateBatch(
  reference: DataFrame,
  options: SimulationOptions = {},
): Promise<Simulation> {
  checkTables('ops.simulateBatch', reference);
  checkJobOptions('ops.simulateBatch', options, ['label', 'rows', 'drift', 'column', 'seed']);
  const {
    label,
    column,
    rows = 7000,
    drift = column === undefined ? 'none' : 'feature',
    seed,
    signal,
    onProgress,
  } = options;
  if (!DRIFTS.includes(drift))
    throw invalidArgument(
      `drift cannot be ${describeJs(drift)}. Give "none", "feature" or "relation".`,
    );
  if (drift === 'relation' && label === undefined)
    throw invalidArgument(
      'A changed relation needs a label. Name its column with the option label.',
    );
  if (drift !== 'feature' && column !== undefined)
    throw invalidArgument(
      `With the drift "${drift}" no column is biased. Leave out column, or give the drift "feature".`,
    );
  const { schema, columns: names } = reference;
  const placeOf = (name?: string): number =>
    name === undefined ? -1 : names.indexOf(reference.field(name).name);
  const plain = schema.map(({ name, type }) => {
    const kind = kindOf(type);
    if (!kind)
      throw new PercikError(
        'TYPE_MISMATCH',
        `"${name}" is ${type}, and only numbers, dates and categories can be simulated. Drop that column.`,
      );
    if (kind === 'category') return reference.col(name).cast('string');
    const number = (
      isTemporal(type) ? reference.col(name).cast('timestamp') : reference.col(name)
    ).cast('double');
    return F.when(F.abs(number).lt(Infinity), number);
  });
  const request = {
    names,
    label: placeOf(label),
    biased: placeOf(column),
    drift,
    rows: checkWhole('rows', rows, 1, MOST_ROWS),
    seed: seedOrRandom(seed),
  };
  const count = await reference.count({ signal });
  if (count === 0)
    throw new PercikError(
      'EMPTY_DATA',
      'The reference table has no rows, so there is nothing to model. Give one that has.',
    );
  const sample = reference
    .select(plain.map((each, i) => each.alias(`c${i}`)))
    .sample(Math.min(1, LEARNT_ROWS / count), request.seed);
  const { batch, biased, description } = await sample.run<
    Omit<Request, 'plan'>,
    { batch: Batch; biased: number; description: string }
  >(drawBatch, request, {
    signal,
    onProgress,
  });
  const made = sample.derive(fromBatches(sample.columns, [batch]));
  const typed = schema.map(({ name, type }, i) =>
    (isTemporal(type) ? F.col(`c${i}`).cast('timestamp') : F.col(`c${i}`)).cast(type).alias(name),
  );
  return { batch: made.select(typed), column: names[biased], description };
}
