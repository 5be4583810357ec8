import { sentimentJob } from '../../../jobs/sentiment/index.ts';
import { view } from '../job-views.ts';
import SentimentForm from './SentimentForm.svelte';
import SentimentResult from './SentimentResult.svelte';

export const sentimentView = view({
  job: sentimentJob,
  Form: SentimentForm,
  Result: SentimentResult,
});
