<script lang="ts">
  import { NEUTRAL_FATES } from '../../../jobs/sentiment/settings.ts';
  import type { SentimentSettings, SentimentSurvey } from '../../../jobs/sentiment/settings.ts';
  import NumberField from '../../parts/NumberField.svelte';
  import SelectField from '../../parts/SelectField.svelte';
  import DoubtMark from '../DoubtMark.svelte';
  import type { FormProps } from '../job-views.ts';

  type Props = Pick<
    FormProps<SentimentSurvey, SentimentSettings>,
    'survey' | 'settings' | 'change'
  >;

  const { survey, settings, change }: Props = $props();

  const SIDES = ['Positive', 'Negative', 'Dropped'];

  function sideOf(label: string): string {
    if (settings.positive.includes(label)) return 'Positive';
    return settings.negative.includes(label) ? 'Negative' : 'Dropped';
  }

  /** Of two labels, the other takes the other side. */
  function move(moved: string, to: string): void {
    const { labels = [] } = survey;
    const opposite = to === 'Positive' ? 'Negative' : 'Positive';
    const isPaired = labels.length === 2 && to !== 'Dropped';
    const newSideOf = (label: string): string => {
      if (label === moved) return to;
      return isPaired ? opposite : sideOf(label);
    };
    change({
      positive: labels.filter((label) => newSideOf(label) === 'Positive'),
      negative: labels.filter((label) => newSideOf(label) === 'Negative'),
    });
  }
</script>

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
    <DoubtMark setting="positive" />
  </fieldset>
{:else}
  <div class="pairs">
    <NumberField
      label="Neutral rating"
      hint={settings.isReversed ? 'Below it is positive.' : 'Above it is positive.'}
      value={settings.neutral}
      onchange={(neutral) => change({ neutral })}
    />
    <SelectField
      label="Neutral rows are"
      value={settings.neutralRows}
      options={NEUTRAL_FATES}
      names={{ dropped: 'Dropped', negative: 'Negative', positive: 'Positive' }}
      onchange={(neutralRows) => change({ neutralRows })}
    />
    <DoubtMark setting="neutral" />
  </div>
  <label class="check">
    <input
      type="checkbox"
      checked={settings.isReversed}
      onchange={() => change({ isReversed: !settings.isReversed })}
    />Low numbers are the good ones
  </label>
  <DoubtMark setting="isReversed" />
{/if}
