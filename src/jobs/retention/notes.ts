import { lookAlikes } from '../columns.ts';
import { isLargeLoss } from '../job.ts';
import type { RowLoss } from '../job.ts';
import { counted, listed } from '../words.ts';
import type { Feature } from './prepare.ts';
import { REMEDIES } from './survey.ts';
import type { RetentionSettings, RetentionSurvey } from './survey.ts';

export interface RowCounts {
  readonly all: number;
  /** Rows that are the same as an earlier one, whether or not they were dropped. */
  readonly repeated: number;
  readonly unlabelled: number;
  readonly train: number;
  /** The training rows after resampling. */
  readonly resampled: number;
}

function repeatsNote(
  { identifier }: RetentionSurvey,
  { dropRepeats }: RetentionSettings,
  repeated: number,
): string {
  if (dropRepeats) return `Dropped ${counted(repeated, 'repeated row')}.`;
  const why = identifier === undefined ? ', since with no ID each may be another case' : '';
  return `Kept ${counted(repeated, 'repeated row')}${why}. If they are copies, the scores are too high: tick "Drop repeated rows".`;
}

export function notesOn(
  survey: RetentionSurvey,
  settings: RetentionSettings,
  used: readonly Feature[],
  { repeated, unlabelled }: RowCounts,
): string[] {
  const { candidates, classes } = survey;
  const { label, features, remedy } = settings;
  const objected = candidates.filter(({ objection }) => objection);
  return [
    ...objected.map(({ name, objection }) =>
      features.includes(name)
        ? `You included ${name} although it ${objection}, so the scores may mislead.`
        : `Left out ${name}: it ${objection}.`,
    ),
    ...lookAlikes(classes).map(
      (group) =>
        `The labels ${listed(group.map((name) => `"${name}"`))} differ only in case or spacing, but count as separate classes.`,
    ),
    ...used.flatMap(({ name, categories = [] }) =>
      lookAlikes(categories)
        .slice(0, 3)
        .map(
          (group) =>
            `In ${name}, ${listed(group.map((text) => `"${text}"`))} differ only in case or spacing, but count as separate categories.`,
        ),
    ),
    ...(repeated > 0 ? [repeatsNote(survey, settings, repeated)] : []),
    ...(unlabelled > 0 ? [`Dropped ${counted(unlabelled, 'row')} with no ${label}.`] : []),
    ...(remedy === 'none'
      ? []
      : [
          `${REMEDIES[remedy]} evened out the classes of the training rows. The test rows are as they were.`,
        ]),
    ...(classes.length > 2
      ? ['Boosted trees and the threshold need two classes, and are left out.']
      : []),
  ];
}

export function lossesOf(
  { identifier }: RetentionSurvey,
  { label, dropRepeats }: RetentionSettings,
  { all, repeated, unlabelled, train, resampled }: RowCounts,
): RowLoss<RetentionSettings>[] {
  const losses: RowLoss<RetentionSettings>[] = [];
  const ofAll = (count: number): string =>
    `${count.toLocaleString('en')} of ${counted(all, 'row')}`;
  if (dropRepeats && isLargeLoss(repeated, all)) {
    const withId = identifier === undefined ? '' : `, "${identifier}" too`;
    losses.push({
      sentence: `${ofAll(repeated)} repeat another row in every column${withId}.`,
      undo: { label: 'Keep them and run again', settings: { dropRepeats: false } },
    });
  }
  if (isLargeLoss(unlabelled, all))
    losses.push({
      sentence: `${ofAll(unlabelled)} have a blank in "${label}". A model can neither learn from them nor be tested on them.`,
    });
  if (isLargeLoss(train - resampled, train))
    losses.push({
      sentence: `Under-sampling removed ${(train - resampled).toLocaleString('en')} of ${counted(train, 'training row')}, to even out "${label}".`,
      undo: { label: 'Run again without resampling', settings: { remedy: 'none' } },
    });
  return losses;
}
