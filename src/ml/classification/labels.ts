import { PercikError } from '../../common/errors.ts';
import type { Instances, Roles } from '../instances.ts';
import type { ClassifierRoles } from './classifier.ts';

export const MOST_CLASSES = 1000;

/** The weight of each class in one partition. */
export function classWeights({ labels, weights }: Instances, { stage, labelCol }: Roles): number[] {
  const totals = new Float64Array(MOST_CLASSES);
  let classes = 0;
  for (let row = 0; row < labels.length; row++) {
    const label = labels[row];
    if (label !== (label | 0) || label < 0 || label >= MOST_CLASSES) {
      throw new PercikError(
        'INVALID_LABEL',
        `${stage} needs the labels 0, 1, 2 and so on, below ${MOST_CLASSES}, but the column "${labelCol}" holds ` +
          `${label}. If it holds classes, number them with StringIndexer.`,
      );
    }
    totals[label] += weights ? weights[row] : 1;
    if (label >= classes) classes = label + 1;
  }
  return Array.from(totals.subarray(0, classes));
}

/** The weight of each class in all. */
export function mergeClassWeights(
  surveys: readonly { readonly classes: readonly number[] }[],
  { stage, labelCol, declaredClasses: declared = 0 }: ClassifierRoles,
): number[] {
  const parts = surveys.map(({ classes }) => classes);
  const length = parts.reduce((most, part) => Math.max(most, part.length), declared);
  const totals = Array.from({ length }, (_, label) =>
    parts.reduce((sum, part) => sum + (part[label] ?? 0), 0),
  );
  if (totals.filter((total) => total > 0).length > 1) return totals;
  throw new PercikError(
    'ONE_CLASS_LABEL',
    `${stage} has nothing to tell apart: every row has the same label in the column "${labelCol}". ` +
      `Choose another label, or use rows of at least two classes.`,
  );
}

export function checkBinary({ stage, labelCol }: Roles, classes: number): void {
  if (classes === 2) return;
  throw new PercikError(
    'INVALID_LABEL',
    `${stage} takes two classes, but "${labelCol}" has ${classes}. Use LogisticRegression or a forest, which take any number.`,
  );
}
