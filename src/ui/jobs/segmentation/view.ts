import { segmentationJob } from '../../../jobs/segmentation/index.ts';
import { view } from '../job-views.ts';
import SegmentationForm from './SegmentationForm.svelte';
import SegmentationResult from './SegmentationResult.svelte';

export const segmentationView = view({
  job: segmentationJob,
  Form: SegmentationForm,
  Result: SegmentationResult,
});
