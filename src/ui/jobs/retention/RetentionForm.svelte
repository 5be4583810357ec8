<script lang="ts">
  import { FOLDS, REMEDIES } from '../../../jobs/retention/survey.ts';
  import type {
    Remedy,
    RetentionSettings,
    RetentionSurvey,
  } from '../../../jobs/retention/survey.ts';
  import SelectField from '../../parts/SelectField.svelte';
  import type { FormProps } from '../job-views.ts';
  import DerivedColumns from './DerivedColumns.svelte';
  import LabelAndFeatures from './LabelAndFeatures.svelte';

  const { survey, settings, change, resurvey }: FormProps<RetentionSurvey, RetentionSettings> =
    $props();

  const numbers = $derived(
    survey.candidates
      .filter(({ kind, objection }) => kind === 'number' && !objection)
      .map(({ name }) => name),
  );
</script>

<LabelAndFeatures
  {survey}
  {settings}
  onlabel={(label) => resurvey({ ...settings, label, features: undefined, derived: undefined })}
  onfeatures={(features) => change({ features })}
/>

<DerivedColumns {numbers} derived={settings.derived} onchange={(derived) => change({ derived })} />

<label class="check">
  <input
    type="checkbox"
    checked={settings.scale}
    onchange={() => change({ scale: !settings.scale })}
  />
  <span>Scale features for logistic regression</span>
</label>

<div class="pairs">
  <SelectField
    label="Resampling"
    value={settings.remedy}
    options={Object.keys(REMEDIES) as Remedy[]}
    names={REMEDIES}
    onchange={(remedy) => change({ remedy })}
  />
  <SelectField
    label="Cross-validation"
    value={settings.folds}
    options={FOLDS}
    names={Object.fromEntries(FOLDS.map((count) => [count, count > 0 ? `${count} folds` : 'None']))}
    onchange={(folds) => change({ folds })}
  />
</div>
