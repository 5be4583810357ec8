<script lang="ts">
  import { CLEANING_STEPS, PRESETS, STOP_WORDS } from '../../../jobs/sentiment/presets.ts';
  import type { CleaningStep, Preset } from '../../../jobs/sentiment/presets.ts';
  import { builtInReplacements } from '../../../jobs/sentiment/survey.ts';
  import type { SentimentSettings, SentimentSurvey } from '../../../jobs/sentiment/survey.ts';
  import CheckList from '../../parts/CheckList.svelte';
  import NumberField from '../../parts/NumberField.svelte';
  import SelectField from '../../parts/SelectField.svelte';
  import type { FormProps } from '../job-views.ts';

  const { survey, settings, change, resurvey }: FormProps<SentimentSurvey, SentimentSettings> =
    $props();

  const SIDES = ['Positive', 'Negative', 'Dropped'];

  function sideOf(label: string): string {
    return SIDES[settings.positive.includes(label) ? 0 : settings.negative.includes(label) ? 1 : 2];
  }

  function move(moved: string, to: string): void {
    const [positive, negative] = SIDES.map((side) =>
      survey.labels?.filter((label) => (label === moved ? to : sideOf(label)) === side),
    );
    change({ positive, negative });
  }
</script>

<div class="pairs">
  <SelectField
    label="Text"
    value={settings.text}
    options={survey.texts}
    onchange={(text) => resurvey({ ...settings, text })}
  />
  <SelectField
    label="Rating or label"
    value={settings.rating}
    options={survey.ratings}
    onchange={(rating) =>
      resurvey({
        ...settings,
        rating,
        neutral: undefined,
        positive: undefined,
        negative: undefined,
      })}
  />
</div>

{#if survey.labels}
  <fieldset class="pairs">
    <legend class="hidden-visually">What each label means</legend>
    {#each survey.labels as label (label)}
      <SelectField
        label={`"${label}" is`}
        value={sideOf(label)}
        options={SIDES}
        onchange={(side) => move(label, side)}
      />
    {/each}
  </fieldset>
{:else}
  <NumberField
    label="Neutral rating"
    hint="Above it is positive, and below it negative. Rows with just this rating are dropped."
    value={settings.neutral}
    onchange={(neutral) => change({ neutral })}
  />
{/if}

<SelectField
  label="Preset"
  value={settings.preset}
  options={Object.keys(PRESETS) as Preset[]}
  names={Object.fromEntries(Object.entries(PRESETS).map(([id, { title }]) => [id, title]))}
  hint={PRESETS[settings.preset].summary}
  onchange={(preset) =>
    change({ preset, cleaning: PRESETS[preset].cleaning, stopWords: PRESETS[preset].stopWords })}
/>

<CheckList
  label="Cleaning"
  options={Object.entries(CLEANING_STEPS).map(([step, label]) => ({
    value: step as CleaningStep,
    label,
  }))}
  chosen={settings.cleaning}
  onchange={(cleaning) => change({ cleaning })}
/>

<details>
  <summary>Edit the contractions and slang</summary>
  <textarea
    rows="8"
    aria-label="Contractions and slang"
    spellcheck="false"
    value={settings.replacements ?? builtInReplacements()}
    onchange={({ currentTarget }) => change({ replacements: currentTarget.value })}></textarea>
  <button
    class="quiet"
    disabled={settings.replacements === null}
    onclick={() => change({ replacements: null })}
  >
    Use the built-in list
  </button>
</details>

<div class="pairs">
  <SelectField
    label="Stop words"
    value={settings.stopWords}
    options={STOP_WORDS}
    names={{ english: 'English', indonesian: 'Indonesian', none: 'None' }}
    onchange={(stopWords) => change({ stopWords })}
  />
  <NumberField
    label="Seed of the split"
    isWhole
    value={settings.seed}
    onchange={(seed) => change({ seed })}
  />
</div>

<style>
  textarea {
    width: 100%;
    margin-top: 6px;
    font-family: var(--mono);
  }
</style>
