import { invalidArgument } from '../../common/arguments.ts';
import { PercikError } from '../../common/errors.ts';
import { checkJobOptions } from '../../common/job-options.ts';
import type { JobOptions } from '../../common/job-options.ts';
import { DataFrame } from '../../engine/api/dataframe.ts';
import { bucketRows } from '../../engine/compute/group-rows.ts';
import { fromRows } from '../../engine/logical/verbs/create.ts';
import type { OnPlan } from '../../engine/physical/actions.ts';
import { defineProgram } from '../../engine/runtime/program.ts';
import { defineStep } from '../../engine/runtime/step.ts';
import { Vectors } from '../../engine/types/values/vectors.ts';
import { featureCount, loadInstances, selectInstances } from '../instances.ts';
import type { Instances, Roles } from '../instances.ts';
import { addAt } from '../narrow.ts';
import { addScaled, sumOf } from '../optimize/vector-math.ts';
import { checkDataset } from '../roles/dataset.ts';
import { chiSquarePValue } from './distributions.ts';
import { Cells, countValues } from './value-counts.ts';

const MOST_CATEGORIES = 10_000;

/** Of one position. */
export interface Independence {
  readonly pValue: number;
  readonly degreesOfFreedom: number;
  readonly statistic: number;
}

function checkCategories({ stage }: Roles, count: number, where: string): void {
  if (count <= MOST_CATEGORIES) return;
  throw new PercikError(
    'INVALID_FEATURE',
    `${stage} needs categories, but ${where} has over ${MOST_CATEGORIES} different values. Cut it into buckets with QuantileDiscretizer.`,
  );
}

export const countByLabel = defineStep(
  'contingency tables',
  ({ features, labels }: Instances, roles: Roles) => {
    const classes = new Cells(1);
    const groups = new Int32Array(labels.length);
    for (let row = 0; row < labels.length; row++) groups[row] = classes.add(0, labels[row]);
    checkCategories(roles, classes.values.length, `the column "${roles.labelCol}"`);
    const totals = new Float64Array(classes.values.length);
    for (let row = 0; row < groups.length; row++) totals[groups[row]]++;
    return {
      rows: features.length,
      size: features.size,
      labels: classes.values,
      totals,
      ...countValues(features, MOST_CATEGORIES, groups, totals.length),
    };
  },
);

/** `lines` has the rows of each label, for each value but 0. `totals` has them for all values. */
function testTable(lines: readonly Float64Array[], totals: Float64Array): Independence {
  const zeros = lines.reduce((rest, line) => addScaled(rest, -1, line), totals.slice());
  const table = sumOf(zeros) > 0 ? [zeros, ...lines] : lines;
  const rows = sumOf(totals);
  let statistic = 0;
  for (const line of table) {
    const lineTotal = sumOf(line);
    for (let label = 0; label < totals.length; label++) {
      const expected = (lineTotal * totals[label]) / rows;
      statistic += (line[label] - expected) ** 2 / expected;
    }
  }
  const degreesOfFreedom = (table.length - 1) * (totals.length - 1);
  return { pValue: chiSquarePValue(statistic, degreesOfFreedom), degreesOfFreedom, statistic };
}

export const testIndependence = defineProgram(
  'ChiSquareTest',
  async (job, { plan, ...roles }: OnPlan & Roles): Promise<Independence[]> => {
    const instances = await loadInstances(job, plan, roles);
    const parts = await job.collect(instances.map(countByLabel, roles));
    const size = featureCount(roles.stage, parts);
    const classes = new Cells(1);
    const places = parts.map(({ labels }) =>
      Int32Array.from(labels, (each) => classes.add(0, each)),
    );
    checkCategories(roles, classes.values.length, `the column "${roles.labelCol}"`);
    const totals = new Float64Array(classes.values.length);
    const cells = new Cells(size);
    const lines: Float64Array[] = [];
    for (const [i, part] of parts.entries()) {
      addAt(totals, places[i], part.totals);
      part.positions.forEach((position, own) => {
        const line = (lines[cells.add(position, part.values[own])] ??= totals.map(() => 0));
        addAt(line, places[i], part.counts.subarray(own * part.labels.length));
      });
    }
    const { rows, offsets } = bucketRows(Int32Array.from(cells.positions), size);
    return Array.from(cells.sizes, (count, j) => {
      checkCategories(roles, count, `position ${j} of "${roles.featuresCol}"`);
      const own = Array.from(rows.subarray(offsets[j], offsets[j + 1]), (cell) => lines[cell]);
      return testTable(own, totals);
    });
  },
);

const BY_POSITION =
  'featureIndex int NOT NULL, pValue double NOT NULL, degreesOfFreedom int NOT NULL, statistic double NOT NULL';
const AS_ONE_ROW = 'pValues vector, degreesOfFreedom array<int>, statistics vector';

export const ChiSquareTest = {
  /**
   * Pearson's test of whether each position of a vector is independent of the label, with both
   * taken as categories. It gives one row, or with `flatten` a row for each position.
   */
  async test(
    dataset: DataFrame,
    featuresCol: string,
    labelCol: string,
    flatten = false,
    options?: JobOptions,
  ): Promise<DataFrame> {
    const roles = { stage: 'ChiSquareTest', featuresCol, labelCol };
    checkDataset(roles.stage, 'test', dataset);
    if (typeof flatten !== 'boolean')
      throw invalidArgument("ChiSquareTest's flatten is its fourth argument. Give true or false.");
    const checked = checkJobOptions('test', options);
    const tests = await selectInstances(dataset, roles).run(testIndependence, roles, checked);
    const all = (name: keyof Independence): number[] => tests.map((each) => each[name]);
    const rows = flatten
      ? tests.map((each, featureIndex) => ({ featureIndex, ...each }))
      : [[Vectors.dense(all('pValue')), all('degreesOfFreedom'), Vectors.dense(all('statistic'))]];
    return new DataFrame(
      dataset.session,
      fromRows(rows, flatten ? BY_POSITION : AS_ONE_ROW, Infinity),
    );
  },
};
