import { bestFixedAnswer } from '../score.ts';
import type { Score } from '../score.ts';
import { counted, percent } from '../words.ts';
import type { Emptying } from './losses.ts';
import type { SentimentSettings, SentimentSurvey } from './settings.ts';
import { quoted } from './sides.ts';

export const CLASSES = ['Negative', 'Positive'];

/** With fewer, one review moves the accuracy by over three points. */
const LEAST_TEST_ROWS = 30;
/** With fewer of a class, even a faultless model does not beat the baseline by more than chance. */
const LEAST_OF_A_CLASS = 5;

interface Evidence {
  readonly baseline: Score;
  readonly models: readonly Score[];
  /** The class that the baseline always answers. */
  readonly majority: number;
  readonly emptying?: Emptying;
}

function positiveSide(settings: SentimentSettings, { labels }: SentimentSurvey): string {
  if (labels) return `positive (${quoted(settings.positive)})`;
  const { neutral, neutralRows, isReversed } = settings;
  const side = isReversed ? 'below' : 'above';
  return `positive (${neutralRows === 'positive' ? `${neutral} or ${side}` : `${side} ${neutral}`})`;
}

export function findingOf(
  { baseline, models, majority, emptying }: Evidence,
  survey: SentimentSurvey,
  settings: SentimentSettings,
): { finding: [string, string]; isWarning: boolean } {
  const [best] = models.toSorted(
    (a, b) => Number(b.beatsBaseline) - Number(a.beatsBaseline) || b.f1 - a.f1,
  );
  const supports = baseline.classes.map(({ support }) => support);
  const testRows = supports[0] + supports[1];
  const rarer = supports[0] <= supports[1] ? 0 : 1;
  const task = `The models predict from "${settings.text}" whether "${settings.rating}" is ${positiveSide(settings, survey)}.`;
  const fixed = bestFixedAnswer(baseline, majority);
  const guess = `always answering "${CLASSES[fixed.label].toLowerCase()}" is right for ${percent(fixed.accuracy)}`;
  const found = `${percent(best.classes[0].recall)} of the negative ones`;
  const warning = (headline: string, advice: string): ReturnType<typeof findingOf> => ({
    finding: [headline, `${task} ${advice}`],
    isWarning: true,
  });

  if (emptying && emptying.share > 0.5 && !best.beatsBaseline) {
    return warning(
      `${emptying.culprit} emptied ${percent(emptying.share)} of the reviews.`,
      'They had few words to learn from, or none, so their scores say nothing of the reviews.',
    );
  }
  if (testRows < LEAST_TEST_ROWS) {
    return warning(
      `With ${counted(testRows, 'test review')}, there are too few to judge the models.`,
      `Their scores could be luck. Use a table of at least ${LEAST_TEST_ROWS / 0.3} positive and negative reviews in all.`,
    );
  }
  if (supports[rarer] < LEAST_OF_A_CLASS) {
    const side = CLASSES[rarer].toLowerCase();
    return warning(
      `With ${counted(supports[rarer], `${side} test review`)}, there are too few to judge the models.`,
      `Their scores could be luck. Use a table with more ${side} reviews.`,
    );
  }
  if (!best.beatsBaseline) {
    const next =
      settings.preset === 'classic'
        ? 'Check both columns, or try the preset "Tuned", which sees pairs such as "not good".'
        : 'Check both columns: these words may say little about this rating.';
    return warning(
      `No model beats the baseline by more than chance: ${guess} of ${counted(testRows, 'test review')}.`,
      `The best, ${best.name}, is right for ${percent(best.accuracy)}, and finds ${found}. ${next}`,
    );
  }
  const isTied = models.some((other) => other !== best && other.f1 === best.f1);
  return {
    finding: [
      `${best.name} ${isTied ? 'ties for best' : 'does best'}, and is right for ${percent(best.accuracy)} of ${counted(testRows, 'test review')}.`,
      `${task} ${best.name} finds ${found}. For comparison, ${guess}.`,
    ],
    isWarning: false,
  };
}
