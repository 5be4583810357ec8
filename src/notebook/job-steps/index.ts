import type { LoadOptions } from '../../index.ts';
import type { Job } from '../../jobs/job.ts';
import churn from '../../jobs/churn/steps.ts?cells';
import retention from '../../jobs/retention/steps.ts?cells';
import segmentation from '../../jobs/segmentation/steps.ts?cells';
import sentiment from '../../jobs/sentiment/steps.ts?cells';
import als from '../../jobs/workbench/als/steps.ts?cells';
import kmeans from '../../jobs/workbench/kmeans/steps.ts?cells';
import naiveBayes from '../../jobs/workbench/naive-bayes/steps.ts?cells';
import pca from '../../jobs/workbench/pca/steps.ts?cells';
import statistics from '../../jobs/workbench/statistics/steps.ts?cells';
import tfIdf from '../../jobs/workbench/tf-idf/steps.ts?cells';
import { newCell } from '../cells.ts';
import type { Cell, Notebook } from '../cells.ts';
import { literal, step } from './writing.ts';

const LIFTED: Readonly<Record<string, typeof segmentation>> = {
  retention,
  segmentation,
  sentiment,
  churn,
  als,
  kmeans,
  'naive-bayes': naiveBayes,
  pca,
  statistics,
  'tf-idf': tfIdf,
};

interface Choices {
  readonly path: string;
  readonly readOptions: LoadOptions;
  readonly survey: object;
  readonly settings: object;
}

function liftedCells(id: string, { survey, settings }: Choices): Cell[] {
  const { inputs, steps } = LIFTED[id];
  const given = Object.entries({ settings, survey, folder: `/notebook-output/${id}` })
    .filter(([name]) => inputs.includes(name))
    .map(([name, value]) => `const ${name} = ${literal(value)};`);
  return [
    ...step(
      'These are the choices of the job’s page. Change one, and run the cells again.',
      ...given,
    ),
    ...steps.flatMap(({ prose, helpers, code }) => [
      newCell('markdown', prose),
      ...(helpers ? [newCell('code', `// What this step uses.\n${helpers}`)] : []),
      newCell('code', code),
    ]),
  ];
}

/** A job's steps as code to read and change, with the table and settings that its page has now. */
export function notebookOf(
  { id, title, summary }: Pick<Job<never, never, never>, 'id' | 'title' | 'summary'>,
  choices: Choices,
): Notebook {
  const { path, readOptions } = choices;
  const options = Object.keys(readOptions).length > 0 ? `, ${literal(readOptions)}` : '';
  const reading = step(
    `# ${title}\n\n${summary} Run each cell with **Shift+Enter**.`,
    `const table = await spark.read.load(${literal(path)}${options});`,
    'table.limit(5);',
  );
  return { metadata: {}, cells: [...reading, ...liftedCells(id, choices)] };
}
