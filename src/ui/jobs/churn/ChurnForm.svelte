<script lang="ts">
  import { BATCH_ROWS } from '../../../jobs/churn/index.ts';
  import type { ChurnSettings } from '../../../jobs/churn/index.ts';
  import type { RetentionSurvey } from '../../../jobs/retention/survey.ts';
  import NumberField from '../../parts/NumberField.svelte';
  import type { FormProps } from '../job-views.ts';
  import LabelAndFeatures from '../retention/LabelAndFeatures.svelte';

  const { survey, settings, change, resurvey }: FormProps<RetentionSurvey, ChurnSettings> =
    $props();
</script>

<LabelAndFeatures
  {survey}
  {settings}
  onlabel={(label) => resurvey({ ...settings, label, features: undefined })}
  onfeatures={(features) => change({ features })}
/>

<div class="pairs">
  <NumberField
    label="Rows a day"
    isWhole
    {...BATCH_ROWS}
    value={settings.batchRows}
    onchange={(batchRows) => change({ batchRows })}
  />
  <NumberField
    label="Seed"
    isWhole
    least={0}
    most={999_999_999}
    value={settings.seed}
    onchange={(seed) => change({ seed })}
  />
</div>
<p class="small muted">Running the job starts again from day 0. Registered models stay.</p>
