import { counted, percent } from '../words.ts';
import type { Score } from '../score.ts';

const USEFUL_AUC = 0.65;

/** The result in a sentence, and what to make of it in another. */
export function findingOf(
  baseline: Score,
  models: readonly Score[],
  majority: string,
  testRows: number,
): [string, string] {
  const [best] = models.toSorted(
    (a, b) => Number(b.beatsBaseline) - Number(a.beatsBaseline) || b.accuracy - a.accuracy,
  );
  const guess = `always answering "${majority}"`;
  if (best.beatsBaseline) {
    return [
      `${best.name} does best, and is right for ${percent(best.accuracy)} of ${counted(testRows, 'test row')}.`,
      `That beats the baseline of ${guess}, which is right for ${percent(baseline.accuracy)}.`,
    ];
  }
  const isAhead = best.accuracy > baseline.accuracy;
  const [ranker] = models.toSorted((a, b) => b.auc - a.auc);
  return [
    `No model beats the baseline${isAhead ? ' by more than chance' : ''}: ${guess} is right for ${percent(baseline.accuracy)} of ` +
      `${counted(testRows, 'test row')}, and the best model for ${percent(best.accuracy)}.`,
    ranker.auc >= USEFUL_AUC
      ? `${ranker.name} does rank the rows better than chance (AUC ${ranker.auc.toFixed(2)}), so more rows or another threshold may help.`
      : 'These features say little about the label, so a high accuracy here only reflects how common that answer is.',
  ];
}
