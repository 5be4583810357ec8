import { bestFixedAnswer, isBeyondChance } from '../score.ts';
import type { Score } from '../score.ts';
import { counted, listed, percent } from '../words.ts';

const USEFUL_AUC = 0.65;
/** With fewer, one row more or less moves the accuracy by over three points. */
const ENOUGH_TEST_ROWS = 30;

export interface Outcome {
  readonly label: string;
  readonly classes: readonly string[];
  /** The number of the class that the baseline answers. */
  readonly majority: number;
  readonly baseline: Score;
  readonly models: readonly Score[];
  readonly testRows: number;
  /** Classes that no training row has. */
  readonly unlearnt: readonly string[];
  /** Columns that give the label away. */
  readonly leaks: { readonly used: readonly string[]; readonly leftOut: readonly string[] };
}

const quoted = (names: readonly string[]): string => listed(names.map((name) => `"${name}"`));

/** Mann and Whitney's test: whether the AUC lies two standard errors over that of guessing. */
function ranksBeyondChance(auc: number, common: number, rare: number): boolean {
  return auc - 0.5 > 2 * Math.sqrt((common + rare + 1) / (12 * common * rare));
}

function verdictOf(outcome: Outcome): [string, string] {
  const { label, classes, baseline, models, testRows, leaks } = outcome;
  const { label: majority, accuracy: toBeat } = bestFixedAnswer(baseline, outcome.majority);
  const [best] = models.toSorted(
    (a, b) => Number(b.beatsBaseline) - Number(a.beatsBaseline) || b.accuracy - a.accuracy,
  );
  const guess = `always answering "${classes[majority]}"`;
  const tested = counted(testRows, 'test row');
  const isSmall = testRows < ENOUGH_TEST_ROWS;
  if (best.beatsBaseline) {
    return [
      `${best.name} does best at predicting "${label}", and is right for ${percent(best.accuracy)} of ${tested}.`,
      `That beats the baseline of ${guess}, which is right for ${percent(toBeat)}.` +
        (isSmall ? ' With so few test rows, both figures are rough.' : ''),
    ];
  }
  if (isSmall) {
    return [
      `${tested} ${testRows === 1 ? 'is' : 'are'} too few to judge how well "${label}" can be predicted.`,
      `The scores below may be luck, high or low. Use a larger table: about a fifth of the rows are for testing, and at least ${ENOUGH_TEST_ROWS} are needed.`,
    ];
  }
  const common = baseline.classes[majority].support;
  const rare = testRows - common;
  // Not even a model with no mistake could show that it is better.
  if (!isBeyondChance(rare, 0)) {
    const others = classes.length === 2 ? `"${classes[1 - majority]}"` : 'of another class';
    return [
      `Too few test rows are ${others} to judge how well "${label}" can be predicted: ${rare} of ${testRows.toLocaleString('en')}.`,
      `The baseline of ${guess} is already right for ${percent(toBeat)}. Add rows that are ${others}.`,
    ];
  }

  const isAhead = best.accuracy > toBeat;
  const headline =
    `No model beats the baseline${isAhead ? ' by more than chance' : ''} at predicting "${label}": ${guess} is right for ` +
    `${percent(toBeat)} of ${tested}, and the best model for ${percent(best.accuracy)}.`;
  const [ranker] = models.toSorted((a, b) => b.auc - a.auc);
  const auc = `AUC ${ranker.auc.toFixed(2)}`;
  if (ranker.auc >= USEFUL_AUC) {
    const help = classes.length === 2 ? 'another threshold' : 'resampling';
    return [
      headline,
      ranksBeyondChance(ranker.auc, common, rare)
        ? `${ranker.name} does rank the rows better than chance (${auc}), so more rows or ${help} may help.`
        : `${ranker.name} seems to rank the rows well (${auc}), but the test rows are too few to be sure.`,
    ];
  }
  const leak = `Left out for giving the label away: ${quoted(leaks.leftOut)}.`;
  return [
    headline,
    `The models find little in these features that tells "${label}" (best ${auc}, where guessing gives 0.50).` +
      (leaks.leftOut.length > 0 ? ` ${leak}` : ''),
  ];
}

/** The result in a sentence, and what to make of it. */
export function findingOf(outcome: Outcome): [string, string] {
  const { unlearnt, leaks } = outcome;
  const [headline, ...reasons] = verdictOf(outcome);
  if (unlearnt.length > 0)
    reasons.push(`No model can answer ${quoted(unlearnt)}, which no training row has.`);
  if (leaks.used.length > 0)
    reasons.push(`The scores may mislead, since the label is given away by ${quoted(leaks.used)}.`);
  return [headline, reasons.join(' ')];
}
