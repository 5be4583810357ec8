import { columnOf } from '../columns/build.ts';
import type { Batch } from '../columns/column.ts';
import { Dataset } from '../runtime/dataset.ts';
import { defineStep } from '../runtime/step.ts';
import { allSplits, inUtf8, lineSource, readLines } from './lines.ts';
import type { LineSource } from './lines.ts';
import type { Format } from './source.ts';
import type { Split } from './splits.ts';

export const readText = defineStep(
  'read text',
  async (split: Split, columns: readonly number[], task): Promise<Batch> => {
    const lines = await readLines(split, task);
    return { length: lines.length, columns: columns.map(() => columnOf('string', lines)) };
  },
);

export const textFormat: Format = {
  name: 'text',
  options: ['encoding'],
  async open(job, given, options, label) {
    const { files, warnings } = await inUtf8(job, given, options);
    return {
      source: lineSource('text', label, allSplits(job, files)),
      schema: [{ name: 'value', type: 'string' }],
      warnings,
      options,
    };
  },
  scan: (_, { splits }: LineSource, columns) => Dataset.of(splits).map(readText, columns),
};
