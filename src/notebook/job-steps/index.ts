import type { LoadOptions } from '../../index.ts';
import type { Job } from '../../jobs/job.ts';
import type { Cell, Notebook } from '../cells.ts';
import { churnSteps, retentionSteps } from './classifiers.ts';
import { segmentationSteps } from './segmentation.ts';
import { sentimentSteps } from './sentiment.ts';
import { TOOL_STEPS } from './workbench.ts';
import { literal, step } from './writing.ts';

const STEPS: Readonly<Record<string, (settings: never, survey: never) => Cell[]>> = {
  retention: retentionSteps,
  segmentation: segmentationSteps,
  sentiment: sentimentSteps,
  churn: churnSteps,
  ...TOOL_STEPS,
};

interface Choices {
  readonly path: string;
  readonly readOptions: LoadOptions;
  readonly survey: object;
  readonly settings: object;
}

/** A job's steps as code to read and change, with the table and settings that its page has now. */
export function notebookOf(
  { id, title, summary }: Pick<Job<never, never, never>, 'id' | 'title' | 'summary'>,
  { path, readOptions, survey, settings }: Choices,
): Notebook {
  const options = Object.keys(readOptions).length > 0 ? `, ${literal(readOptions)}` : '';
  const reading = step(
    `# ${title}\n\n${summary} Run each cell with **Shift+Enter**.`,
    `const table = await spark.read.load(${literal(path)}${options});`,
    'table.limit(5);',
  );
  return { metadata: {}, cells: [...reading, ...STEPS[id](settings as never, survey as never)] };
}
