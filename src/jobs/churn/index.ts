import { PercikError } from '../../index.ts';
import type { DataFrame, JobOptions } from '../../index.ts';
import { stepsOf } from '../job.ts';
import type { Job, RowLoss, RunOptions } from '../job.ts';
import type { RetentionSurvey } from '../retention/survey.ts';
import { headlineOf } from './finding.ts';
import { classesOf, usedRows } from './model.ts';
import { notesOn } from './notes.ts';
import { startLoop } from './start.ts';
import sentences from './steps.ts?sentences';
import { questionAbout, surveyChurn } from './survey.ts';
import type { ChurnSettings } from './survey.ts';

/** Day 0. What is optional is absent from some stored results. */
export interface ChurnResult {
  /** That of its loop. */
  readonly id: string;
  readonly features: readonly string[];
  readonly classes: readonly string[];
  readonly positive?: string;
  readonly finding: readonly [string, string];
  readonly notes: readonly string[];
  readonly losses?: readonly RowLoss<ChurnSettings>[];
  /** Whether the table has too few rows for drift to be judged. */
  readonly isSmall?: boolean;
  readonly cleanRows: number;
  readonly quality: number;
}

async function goalOf(
  table: DataFrame,
  settings: ChurnSettings,
  options: JobOptions,
): Promise<ChurnSettings & { classes: string[] }> {
  return { ...settings, classes: await classesOf(usedRows(table, settings), settings, options) };
}

async function run(
  table: DataFrame,
  survey: RetentionSurvey,
  settings: ChurnSettings,
  options: RunOptions,
): Promise<ChurnResult> {
  const question = questionAbout(survey, settings);
  if (question) throw new PercikError('INVALID_ARGUMENT', question);
  const step = stepsOf(options, 3);
  const goal = await goalOf(table, settings, step('Looking at the label'));
  const remarks = await notesOn(table, survey, settings, { signal: options.signal });
  const { id, first } = await startLoop(usedRows(table, settings), goal, options, step);
  return {
    id,
    features: goal.features,
    classes: goal.classes,
    positive: goal.positive,
    cleanRows: first.trainRows + first.testRows,
    quality: first.quality,
    finding: headlineOf({ version: Number(first.version), training: first }, goal).finding,
    ...remarks,
  };
}

export const churnJob: Job<RetentionSurvey, ChurnSettings, ChurnResult> = {
  id: 'churn',
  title: 'Churn monitoring',
  summary: 'Train a model, watch its data drift day by day, and retrain it when that happens.',
  sample: 'synthetic_subscribers.csv',
  steps: sentences,
  survey: surveyChurn,
  question: questionAbout,
  run,
  async forSpark(table, settings, options) {
    const goal = await goalOf(table, settings, { signal: options.signal });
    const { loopForSpark } = await import('./for-spark.ts');
    return loopForSpark(usedRows(table, settings), goal, options);
  },
};
