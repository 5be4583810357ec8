import { counted, percent } from '../words.ts';
import type { Training } from './journal.ts';
import { qualityName } from './model.ts';
import type { Champion } from './timeline.ts';

export interface Headline {
  readonly finding: readonly [string, string];
  readonly isWarning: boolean;
}

interface Subject {
  readonly label: string;
  readonly classes: readonly string[];
  readonly positive?: string;
}

/** With fewer, one row moves a score by several points. */
const LEAST_TEST_ROWS = 30;
const LEAST_CLASS_ROWS = 5;
/** Guessing gives an AUC of 0.5. */
const WEAK_AUC = 0.6;

/** Why the score should not be trusted, or is poor. */
function objectionTo(training: Training, { label, classes }: Subject): string | undefined {
  const { day, testRows, quality, accuracy, byClass } = training;
  if (testRows < LEAST_TEST_ROWS)
    return `${counted(testRows, 'test row')} are too few to judge it. Use a larger table.`;
  const sizes = byClass?.map(({ rows }) => rows) ?? [];
  const fewest = Math.min(...sizes);
  const isBinary = classes.length === 2;
  if (isBinary && fewest < LEAST_CLASS_ROWS)
    return `"${classes[sizes.indexOf(fewest)]}" is in ${counted(fewest, 'test row')}, which is too few to judge it. Use a table with more of them.`;
  if (isBinary && quality < WEAK_AUC)
    return day === 0
      ? `Guessing gives an AUC of 0.5, so these features say little about "${label}".`
      : `Guessing gives an AUC of 0.5, so what it learnt from the history says little about "${label}" on that day.`;
  if (!isBinary && accuracy <= Math.max(...sizes) / testRows)
    return `It is right for ${percent(accuracy)} of them, and always giving the commonest answer does as well.`;
  return undefined;
}

function scoreInWords({ accuracy, byClass }: Training, { classes, positive }: Subject): string {
  const watched = byClass?.[classes.findIndex((name) => name === positive)];
  const found = watched
    ? `, and finds ${percent(watched.right / watched.rows)} of those that are "${positive}"`
    : '';
  return `It is right for ${percent(accuracy)} of them${found}.`;
}

export function headlineOf(champion: Champion | undefined, subject: Subject): Headline {
  if (!champion)
    return {
      finding: [
        `No model is the champion for "${subject.label}".`,
        'The model or its alias has been deleted. Click "Next day", and the monitor will have a new one trained.',
      ],
      isWarning: true,
    };
  const { version, training } = champion;
  if (!training)
    return {
      finding: [
        `Version ${version} is the champion, but this run of the job did not train it.`,
        `Click "Next day" to score it on a batch. If it cannot predict "${subject.label}" from these features, a new one will be trained.`,
      ],
      isWarning: true,
    };
  const { day, quality, testRows } = training;
  const measure = qualityName(subject).toUpperCase();
  const rows = `${counted(testRows, 'test row')}${day > 0 ? ` of day ${day}` : ''}`;
  const objection = objectionTo(training, subject);
  return {
    finding: [
      `Version ${version} is the champion, with an ${measure} of ${quality.toFixed(3)} at predicting "${subject.label}" on ${rows}.`,
      objection ?? scoreInWords(training, subject),
    ],
    isWarning: objection !== undefined,
  };
}
