import { checkWhole } from '../../common/arguments.ts';
import { PercikError } from '../../common/errors.ts';
import { columnOf } from '../columns/build.ts';
import type { Batch } from '../columns/column.ts';
import { Dataset } from '../runtime/dataset.ts';
import { defineStep } from '../runtime/step.ts';
import type { VectorValue } from '../types/values/value.ts';
import { allSplits, badLines, inUtf8, lineSource, readLines } from './lines.ts';
import type { LineSource } from './lines.ts';
import type { Format } from './source.ts';
import type { Split } from './splits.ts';

interface Shape {
  readonly size: number;
  /** The index of the first feature: 1, or 0 as scikit-learn writes it. */
  readonly base: number;
}

interface Example {
  readonly label: number;
  readonly indices: number[];
  readonly values: number[];
}

const MOST_FEATURES = 2 ** 31 - 2;

/** Null for a blank line or a comment, and `undefined` for one that is malformed. */
function parseLine(line: string): Example | null | undefined {
  const [label, ...pairs] = line
    .replace(/#.*/s, '')
    .trim()
    .split(/\s+/)
    .filter((token) => !token.startsWith('qid:'));
  if (!label) return null;
  const parts = pairs.map((pair) => /^(\d+):(.+)$/.exec(pair) ?? []);
  const [indices, values] = [1, 2].map((part) => parts.map((found) => Number(found[part])));
  const ascends = indices.every(
    (index, i) => index > (indices[i - 1] ?? -1) && index <= MOST_FEATURES,
  );
  return ascends && ![Number(label), ...values].includes(NaN)
    ? { label: Number(label), indices, values }
    : undefined;
}

export const survey = defineStep('survey LIBSVM', async (split: Split, _: null, task) => {
  const examples = (await readLines(split, task)).map(parseLine);
  return {
    lines: examples.length,
    bad: [examples.indexOf(undefined)].filter((line) => line >= 0),
    hasZero: examples.some((example) => example?.indices[0] === 0),
    last: examples.reduce((most, example) => Math.max(most, example?.indices.at(-1) ?? 0), 0),
  };
});

export const readLibsvm = defineStep(
  'read LIBSVM',
  async (
    split: Split,
    { size, base, columns }: Shape & { columns: readonly number[] },
    task,
  ): Promise<Batch> => {
    const examples = (await readLines(split, task)).flatMap((line) => parseLine(line) ?? []);
    const vector = ({ indices, values }: Example): VectorValue => ({
      size,
      indices: Int32Array.from(indices, (index) => index - base),
      values: Float64Array.from(values),
    });
    return {
      length: examples.length,
      columns: columns.map((column) =>
        column === 0
          ? columnOf(
              'double',
              examples.map(({ label }) => label),
            )
          : columnOf('vector', examples.map(vector)),
      ),
    };
  },
);

export const libsvmFormat: Format = {
  name: 'libsvm',
  options: ['numFeatures', 'encoding'],
  async open(job, given, options, label) {
    const { files, warnings } = await inUtf8(job, given, options);
    const splits = allSplits(job, files);
    const reports = await job.collect(Dataset.of(splits).map(survey, null));
    const [bad] = badLines(splits, reports);
    if (bad) {
      throw new PercikError(
        'MALFORMED_FILE',
        `Line ${bad.line} of ${bad.path} is not LIBSVM. Write a label, and then index:value pairs in ascending order.`,
      );
    }
    const base = reports.some(({ hasZero }) => hasZero) ? 0 : 1;
    const needed = reports.reduce((most, { last }) => Math.max(most, last + 1 - base), 1);
    const size = checkWhole(
      'numFeatures',
      Number(options.numFeatures ?? needed),
      needed,
      MOST_FEATURES + 1,
    );
    if (base === 0)
      warnings.push(
        `${label} has the index 0, so its features were counted from 0 rather than from 1.`,
      );
    const schema = [
      { name: 'label', type: 'double' },
      { name: 'features', type: 'vector' },
    ] as const;
    return {
      source: { ...lineSource('libsvm', label, splits, reports), size, base },
      schema,
      warnings,
      options: { ...options, numFeatures: size },
    };
  },
  scan: (_, { splits, size, base }: LineSource & Shape, columns) =>
    Dataset.of(splits).map(readLibsvm, { size, base, columns }),
};
