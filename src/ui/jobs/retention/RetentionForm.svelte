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
  onlabel={(label) => resurvey({ ...settings, label, positive: undefined, features: undefined })}
  onfeatures={(features) => change({ features })}
>
  {#if survey.classes.length === 2}
    <SelectField
      label="Positive class"
      value={settings.positive}
      options={settings.positive === '' ? ['', ...survey.classes] : survey.classes}
      names={{ '': 'Choose one' }}
      hint="The one to find. The threshold, curves and coefficients are about it."
      onchange={(positive) => change({ positive })}
    />
  {/if}
</LabelAndFeatures>

<DerivedColumns {numbers} derived={settings.derived} onchange={(derived) => change({ derived })} />

<div>
  <label class="check">
    <input
      type="checkbox"
      checked={settings.dropRepeats}
      onchange={() => change({ dropRepeats: !settings.dropRepeats })}
    />
    <span>Drop repeated rows</span>
  </label>
  <p class="small muted">
    {#if survey.identifier === undefined}
      No column identifies a row, so two that are the same may be two cases.
    {:else}
      "{survey.identifier}" identifies a row, so two that are the same are copies.
    {/if}
  </p>
</div>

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
