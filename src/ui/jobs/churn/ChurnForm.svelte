<script lang="ts">
  import { BATCH_ROWS } from '../../../jobs/churn/survey.ts';
  import type { ChurnSettings } from '../../../jobs/churn/survey.ts';
  import type { RetentionSurvey } from '../../../jobs/retention/survey.ts';
  import NumberField from '../../parts/NumberField.svelte';
  import SelectField from '../../parts/SelectField.svelte';
  import type { FormProps } from '../job-views.ts';
  import LabelAndFeatures from '../retention/LabelAndFeatures.svelte';

  const { survey, settings, change, resurvey }: FormProps<RetentionSurvey, ChurnSettings> =
    $props();

  function chooseLabel(label: string): void {
    const guessedAgain = { positive: undefined, features: undefined, dropLookAlikes: undefined };
    resurvey({ ...settings, ...guessedAgain, label });
  }

  /** With fewer features more rows look alike, so the user must ask again for those to go. */
  function chooseFeatures(features: string[]): void {
    const hasLostOne = settings.features.some((name) => !features.includes(name));
    change({ features, dropLookAlikes: settings.dropLookAlikes && !hasLostOne });
  }
</script>

{#snippet box(label: string, hint: string, checked: boolean, changed: Partial<ChurnSettings>)}
  <div>
    <label class="check">
      <input type="checkbox" {checked} onchange={() => change(changed)} />
      <span>{label}</span>
    </label>
    <p class="small muted">{hint}</p>
  </div>
{/snippet}

<LabelAndFeatures {survey} {settings} onlabel={chooseLabel} onfeatures={chooseFeatures}>
  {#if survey.classes.length === 2}
    <SelectField
      label="Positive class"
      value={settings.positive}
      options={settings.positive === '' ? ['', ...survey.classes] : survey.classes}
      names={{ '': 'Choose one' }}
      hint="The one to find, such as the customers who leave."
      onchange={(positive) => change({ positive })}
    />
  {/if}
</LabelAndFeatures>

<div class="stack" style:--gap="6px" role="group" aria-label="Cleaning">
  <h3>Cleaning</h3>
  {@render box(
    'Drop repeated rows',
    survey.identifier === undefined
      ? 'No column identifies a row, so two that are the same may be two cases.'
      : `${survey.identifier} identifies a row, so two that are the same are copies.`,
    settings.dropRepeats,
    { dropRepeats: !settings.dropRepeats, dropLookAlikes: false },
  )}
  {#if settings.dropRepeats}
    {@render box(
      'Compare only the label and the features',
      'This also drops a case that was entered twice, under two IDs.',
      settings.dropLookAlikes,
      { dropLookAlikes: !settings.dropLookAlikes },
    )}
  {/if}
  {@render box(
    'Drop rows with a blank feature',
    'Otherwise a blank number becomes the mean, and a blank text a category of its own.',
    settings.dropBlanks,
    { dropBlanks: !settings.dropBlanks },
  )}
</div>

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
<p class="small muted">
  Running the job starts again from day 0. Registered models stay. If you stop it, the earlier days
  stay too.
</p>
