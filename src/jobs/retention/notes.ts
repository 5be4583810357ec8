import { lookAlikes } from '../columns.ts';
import { counted, listed } from '../words.ts';
import type { Preparation } from './prepare.ts';
import { REMEDIES } from './survey.ts';
import type { RetentionSettings, RetentionSurvey } from './survey.ts';

export function notesOn(
  { candidates }: RetentionSurvey,
  { label, features, remedy }: RetentionSettings,
  { classes, features: used }: Preparation,
  dropped: [number, number],
): string[] {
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
    ...(dropped[0] > 0 ? [`Dropped ${counted(dropped[0], 'duplicate row')}.`] : []),
    ...(dropped[1] > 0 ? [`Dropped ${counted(dropped[1], 'row')} with no ${label}.`] : []),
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
