import { retentionJob } from '../../../jobs/retention/index.ts';
import { view } from '../job-views.ts';
import RetentionForm from './RetentionForm.svelte';
import RetentionResult from './RetentionResult.svelte';

export const retentionView = view({
  job: retentionJob,
  Form: RetentionForm,
  Result: RetentionResult,
});
