import type { Component } from 'svelte';
import type { Percik } from '../../index.ts';
import { churnJob } from '../../jobs/churn/index.ts';
import type { Job } from '../../jobs/job.ts';
import { retentionJob } from '../../jobs/retention/index.ts';
import { segmentationJob } from '../../jobs/segmentation/index.ts';
import { sentimentJob } from '../../jobs/sentiment/index.ts';
import { toolJob, TOOLS } from '../../jobs/workbench/index.ts';
import ChurnForm from './churn/ChurnForm.svelte';
import ChurnResult from './churn/ChurnResult.svelte';
import RetentionForm from './retention/RetentionForm.svelte';
import RetentionResult from './retention/RetentionResult.svelte';
import SegmentationForm from './segmentation/SegmentationForm.svelte';
import SegmentationResult from './segmentation/SegmentationResult.svelte';
import SentimentForm from './sentiment/SentimentForm.svelte';
import SentimentResult from './sentiment/SentimentResult.svelte';
import ToolForm from './workbench/ToolForm.svelte';
import ToolResult from './workbench/ToolResult.svelte';

export interface FormProps<Survey, Settings> {
  spark: Percik;
  /** When the last run ended. It may have stored files that a form offers. */
  lastRun?: number;
  survey: Survey;
  settings: Settings;
  change: (changed: Partial<Settings>) => void;
  /** For a choice on which the guesses depend. What is not in `kept` is guessed again. */
  resurvey: (kept: Partial<Settings>) => void;
}

/** A job, and the two parts of its page that are its own. */
export interface JobView<Survey = object, Settings = object, Result = object> {
  readonly job: Job<Survey, Settings, Result>;
  /** A shorter title, for the row of tabs. */
  readonly tab?: string;
  readonly Form: Component<FormProps<Survey, Settings>>;
  readonly Result: Component<{ spark: Percik; result: Result }>;
}

/** Checks that the parts agree, and then forgets their types, which the frame does not need. */
function view<Survey, Settings, Result>(parts: JobView<Survey, Settings, Result>): JobView {
  return parts as unknown as JobView;
}

export const JOB_VIEWS = [
  view({
    job: retentionJob,
    tab: 'Retention',
    Form: RetentionForm,
    Result: RetentionResult,
  }),
  view({
    job: segmentationJob,
    tab: 'Segments',
    Form: SegmentationForm,
    Result: SegmentationResult,
  }),
  view({
    job: sentimentJob,
    tab: 'Sentiment',
    Form: SentimentForm,
    Result: SentimentResult,
  }),
  view({
    job: churnJob,
    tab: 'Churn',
    Form: ChurnForm,
    Result: ChurnResult,
  }),
];

export const TOOL_VIEWS = TOOLS.map((tool) =>
  view({ job: toolJob(tool), Form: ToolForm, Result: ToolResult }),
);
