import { churnJob } from '../../../jobs/churn/index.ts';
import { view } from '../job-views.ts';
import ChurnForm from './ChurnForm.svelte';
import ChurnResult from './ChurnResult.svelte';

export const churnView = view({ job: churnJob, Form: ChurnForm, Result: ChurnResult });
