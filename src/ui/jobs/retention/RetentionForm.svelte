<script lang="ts">
  import { FOLDS, REMEDIES } from '../../../jobs/retention/survey.ts';
  import type {
    Remedy,
    RetentionSettings,
    RetentionSurvey,
  } from '../../../jobs/retention/survey.ts';
  import CheckList from '../../parts/CheckList.svelte';
  import SelectField from '../../parts/SelectField.svelte';
  import type { FormProps } from '../job-views.ts';
  import DerivedColumns from './DerivedColumns.svelte';

  const { survey, settings, change, resurvey }: FormProps<RetentionSurvey, RetentionSettings> =
    $props();

  const numbers = $derived(
    survey.candidates
      .filter(({ kind, objection }) => kind === 'number' && !objection)
      .map(({ name }) => name),
  );
</script>

<SelectField
  label="Label to predict"
  value={settings.label}
  options={survey.labels}
  onchange={(label) => resurvey({ ...settings, label, features: undefined, derived: undefined })}
/>

<CheckList
  label="Features to predict from"
  options={survey.candidates.map(({ name, kind, objection, isUsable }) => ({
    value: name,
    remark: kind,
    objection,
    isDisabled: !isUsable,
  }))}
  chosen={settings.features}
  onchange={(features) => change({ features })}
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
