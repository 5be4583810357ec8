import { invalidArgument } from '../../common/arguments.ts';
import { columnOf } from '../columns/build.ts';
import type { Batch } from '../columns/column.ts';
import { Dataset } from '../runtime/dataset.ts';
import { defineStep } from '../runtime/step.ts';
import { flag } from './csv/options.ts';
import { checkWholeFile } from './limits.ts';
import { allSplits, inUtf8, lineSource, readPieces } from './lines.ts';
import type { Cutting, LineSource } from './lines.ts';
import type { Format, ReadOptions } from './source.ts';
import { splitsOf } from './splits.ts';
import type { Split } from './splits.ts';

export interface TextSource extends LineSource {
  readonly cutting?: Cutting;
}

export const readText = defineStep(
  'read text',
  async (
    split: Split,
    { columns, ...cutting }: Cutting & { columns: readonly number[] },
    task,
  ): Promise<Batch> => {
    const lines = await readPieces(split, cutting, task);
    return { length: lines.length, columns: columns.map(() => columnOf('string', lines)) };
  },
);

function cuttingOf({ wholetext, lineSep }: ReadOptions): Cutting | undefined {
  if (flag(wholetext ?? false, 'wholetext')) return { isWhole: true };
  if (lineSep == null) return undefined;
  if (typeof lineSep === 'string' && lineSep !== '') return { lineSep };
  throw invalidArgument('The option lineSep cannot be empty. Give the text that ends a row.');
}

export const textFormat: Format = {
  name: 'text',
  options: ['encoding', 'wholetext', 'lineSep'],
  async open(job, given, options, label) {
    const cutting = cuttingOf(options);
    const { files, warnings } = await inUtf8(job, given, options);
    if (cutting) files.forEach(checkWholeFile);
    const splits = cutting
      ? files.flatMap((file) => splitsOf(file, file.size))
      : allSplits(job, files);
    const source: TextSource = { ...lineSource('text', label, splits), cutting };
    return { source, schema: [{ name: 'value', type: 'string' }], warnings, options };
  },
  scan: (_, { splits, cutting }: TextSource, columns) =>
    Dataset.of(splits).map(readText, { ...cutting, columns }),
};
