<script lang="ts">
  import { LANGUAGES } from '../../../jobs/sentiment/language.ts';
  import type { Language } from '../../../jobs/sentiment/language.ts';
  import {
    ALL_STEPS,
    CLEANING_STEPS,
    cleaningOf,
    GRAMMAR_STEPS,
    PRESETS,
    STOP_WORDS,
  } from '../../../jobs/sentiment/presets.ts';
  import type { CleaningStep, Preset } from '../../../jobs/sentiment/presets.ts';
  import type { SentimentSettings, SentimentSurvey } from '../../../jobs/sentiment/settings.ts';
  import CheckList from '../../parts/CheckList.svelte';
  import NumberField from '../../parts/NumberField.svelte';
  import SelectField from '../../parts/SelectField.svelte';
  import DoubtMark from '../DoubtMark.svelte';
  import type { FormProps } from '../job-views.ts';
  import RatingRule from './RatingRule.svelte';
  import SlangField from './SlangField.svelte';

  const { survey, settings, change, resurvey }: FormProps<SentimentSurvey, SentimentSettings> =
    $props();

  const MOST_SEED = 1e15;

  /** Another text may be in another language, which the cleaning follows unless the user has set it. */
  function chooseText(text: string): void {
    const { language, cleaning, stopWords, ...rest } = settings;
    const usual = cleaningOf(settings.preset, language);
    const isUsual = stopWords === usual.stopWords && cleaning.join() === usual.cleaning.join();
    resurvey(isUsual ? { ...rest, text } : { ...rest, cleaning, stopWords, text });
  }

  function chooseRating(rating: string): void {
    const { neutral, isReversed, positive, negative, ...rest } = settings;
    resurvey({ ...rest, rating });
  }

  function objectionTo(step: CleaningStep): string | undefined {
    if (settings.language === 'english' || !settings.cleaning.includes(step)) return undefined;
    if (GRAMMAR_STEPS.includes(step)) return 'English only';
    return step === 'stripNonAscii' ? 'Drops other scripts' : undefined;
  }
</script>

<div class="pairs">
  <SelectField label="Text" value={settings.text} options={survey.texts} onchange={chooseText} />
  <SelectField
    label="Rating or label"
    value={settings.rating}
    options={survey.ratings}
    onchange={chooseRating}
  />
  <DoubtMark setting="text" />
  <DoubtMark setting="rating" />
</div>

{#key settings.rating}<RatingRule {survey} {settings} {change} />{/key}

<div>
  {#if survey.repeatedId !== undefined}
    <label class="check">
      <input
        type="checkbox"
        checked={settings.dropRepeats}
        onchange={() => change({ dropRepeats: !settings.dropRepeats })}
      />Drop repeated rows with the same "{survey.repeatedId}"
    </label>
  {/if}
  <label class="check">
    <input
      type="checkbox"
      checked={settings.keepBlankTexts}
      onchange={() => change({ keepBlankTexts: !settings.keepBlankTexts })}
    />Keep blank reviews
  </label>
</div>

<SelectField
  label="Written in"
  value={settings.language}
  options={Object.keys(LANGUAGES) as Language[]}
  names={LANGUAGES}
  hint="The language and the preset set the cleaning below."
  onchange={(language) => change({ language, ...cleaningOf(settings.preset, language) })}
/>
<DoubtMark setting="language" />

<SelectField
  label="Preset"
  value={settings.preset}
  options={Object.keys(PRESETS) as Preset[]}
  names={Object.fromEntries(Object.entries(PRESETS).map(([id, { title }]) => [id, title]))}
  hint={PRESETS[settings.preset].summary}
  onchange={(preset) => change({ preset, ...cleaningOf(preset, settings.language) })}
/>

<CheckList
  label="Cleaning"
  options={ALL_STEPS.map((step) => ({
    value: step,
    label: CLEANING_STEPS[step],
    objection: objectionTo(step),
  }))}
  chosen={settings.cleaning}
  onchange={(cleaning) => change({ cleaning })}
/>

<SlangField
  value={settings.replacements}
  language={settings.language}
  onchange={(replacements) => change({ replacements })}
/>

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
    least={-MOST_SEED}
    most={MOST_SEED}
    value={settings.seed}
    onchange={(seed) => change({ seed })}
  />
</div>
