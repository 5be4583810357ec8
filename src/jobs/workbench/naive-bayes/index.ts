import { functions as F, ml } from '../../../index.ts';
import type { JobOptions } from '../../../index.ts';
import { lookAlikes } from '../../columns.ts';
import { counted, listed, percent } from '../../words.ts';
import { blankCaveats, joined, lossOf, shareOfRows } from '../blanks.ts';
import type { Caveats } from '../blanks.ts';
import { columnsUsedBy } from '../features.ts';
import { widthOf } from '../profile.ts';
import type { ColumnProfile } from '../profile.ts';
import { CLASS } from '../roles.ts';
import { declared, FEW_TEST_ROWS, SEED, testShare, WHOLE_ROWS } from '../tool.ts';
import type { Bench, Figure, Outcome, Report, Tool } from '../tool.ts';
import { classifyRows } from './steps.ts';
import type { BayesParams, Classification } from './steps.ts';
import sentences from './steps.ts?sentences';

const sumOf = (values: readonly number[]): number => values.reduce((sum, each) => sum + each, 0);

/** Counts of rows, with a column for each predicted class. */
interface Confusion {
  /** A row for each actual class. */
  readonly known: number[][];
  /** Labels that the model never saw share one row, since there may be any number of them. */
  readonly unseen: number[];
  readonly predicted: number[];
}

async function confusionOf(
  { pairs, classes }: Classification,
  options: JobOptions,
): Promise<Confusion> {
  const position = F.when(
    F.col('actual').isNotNull(),
    F.array_position(F.lit([...classes]), F.col('actual')),
  );
  const cells = await pairs
    .groupBy(position.alias('position'), 'predicted')
    .count()
    .collect(options);
  const zeros = (): number[] => classes.map(() => 0);
  const confusion = { known: classes.map(zeros), unseen: zeros(), predicted: zeros() };
  for (const cell of cells) {
    const column = classes.indexOf(cell.predicted as string);
    confusion.predicted[column] += Number(cell.count);
    if (cell.position === null) continue;
    const row = confusion.known[Number(cell.position) - 1] ?? confusion.unseen;
    row[column] += Number(cell.count);
  }
  return confusion;
}

function reportOn(
  { label, classes, count, accuracy, isSplit }: Classification,
  { known, unseen, predicted }: Confusion,
  isSaved: boolean,
): Omit<Report, 'notes'> {
  const bars: Figure = {
    kind: 'bars',
    title: 'Predicted classes',
    axes: [label, 'Rows'],
    bars: classes.map((name, i) => ({ name, value: predicted[i] })),
  };
  if (accuracy === null)
    return {
      finding: [
        `Predicted "${label}" for ${counted(count, 'row')}.`,
        'The table has no labels to check them against.',
      ],
      headlines: { Rows: count },
      figures: [bars],
    };

  const hasUnseen = unseen.some(Boolean);
  const values = hasUnseen ? [...known, unseen] : known;
  const labelled = sumOf(values.map(sumOf));
  const commonest = Math.max(...known.map(sumOf)) / labelled;
  const noun = isSaved ? 'labelled row' : isSplit ? 'test row' : 'training row';
  let doubt: string | undefined;
  if (!isSaved && !isSplit)
    doubt =
      'The table has too few rows to set some aside for testing, so this does not tell how good the model is.';
  else if (labelled < FEW_TEST_ROWS)
    doubt = `${counted(labelled, `${noun} is`, `${noun}s are`)} too few to judge the model by. Use a larger table${isSaved ? '' : ', or raise testShare'}.`;
  const verdict = accuracy <= commonest ? ', so the model adds nothing to that' : '';
  return {
    finding: [
      `In predicting "${label}", naive Bayes is right for ${percent(accuracy)} of ${counted(labelled, noun)}.`,
      doubt ??
        `Always giving their commonest class would be right for ${percent(commonest)}${verdict}.`,
    ],
    isWarning: doubt !== undefined || accuracy <= commonest,
    metrics: { [isSaved || isSplit ? 'accuracy' : 'training_accuracy']: accuracy },
    headlines: { Accuracy: accuracy.toFixed(4), Classes: classes.length },
    figures: [
      {
        kind: 'heatmap',
        title: 'Confusion matrix',
        axes: ['Actual', 'Predicted'],
        rows: hasUnseen ? [...classes, '(new)'] : classes,
        columns: classes,
        values,
      },
      bars,
    ],
  };
}

async function caveatsOf(
  bench: Bench<BayesParams>,
  { model, label, usable, count }: Classification,
): Promise<Caveats> {
  const { table, rows, settings, quietly } = bench;
  if (settings.model) return blankCaveats(bench, columnsUsedBy(model), count);
  const labelled = table.dropna({ subset: [label] });
  const withLabel = await labelled.count(quietly);
  const kept = await usable.count(quietly);
  return joined(
    lossOf(rows - withLabel, rows, {
      sentence: `Dropped ${shareOfRows(rows - withLabel, rows)} for a blank in "${label}", since they have no class to learn. To predict them, choose the saved model.`,
    }),
    await blankCaveats({ ...bench, table: labelled, rows: withLabel }, settings.features, kept),
  );
}

async function run(bench: Bench<BayesParams>): Promise<Outcome> {
  const found = await classifyRows(bench);
  const { model, classes, isSplit, answers, result } = found;
  const alike = lookAlikes(classes).map(
    (group) => `${listed(group.map((name) => `"${name}"`))} count as different classes.`,
  );
  const whose = isSplit ? 'The test rows alone' : 'Each row that was used';
  return {
    ...reportOn(found, await confusionOf(found, bench.quietly), bench.settings.model !== ''),
    ...joined(await caveatsOf(bench, found), { notes: alike }),
    tables: { result },
    contents: { result: `${whose}, with the predicted class and its probability.` },
    answers,
    model,
  };
}

/**
 * Counts are whole, start at 0 and are never negative; ages and prices are not counts. The
 * multinomial model compares a row's counts with each other, so it needs more than one.
 */
function areCounts(features: readonly ColumnProfile[]): boolean {
  return (
    widthOf(features) > 1 &&
    features.every(({ kind, isWhole, least }) => least === 0 && (isWhole || kind !== 'number'))
  );
}

export const naiveBayes: Tool<BayesParams> = {
  id: 'naive-bayes',
  title: 'Naive Bayes',
  summary: 'Learn to tell classes apart, and predict them for another file.',
  sample: 'iris.csv',
  steps: sentences,
  roles: [{ ...CLASS, name: 'label', label: 'Label to predict' }],
  blanks: WHOLE_ROWS,
  lastStage: 'IndexToString',
  fields({ features }) {
    const { modelType, smoothing } = new ml.NaiveBayes();
    return [
      declared(modelType, areCounts(features) ? 'multinomial' : 'gaussian'),
      declared(smoothing),
      testShare(0.3),
      SEED,
    ];
  },
  objection({ modelType }, { features }) {
    const negative = features.find(({ least = 0 }) => least < 0);
    if (!negative || modelType === 'gaussian') return undefined;
    return `The ${modelType} model takes no negative numbers, but "${negative.name}" holds ${negative.least}. Untick it, or set modelType to gaussian.`;
  },
  run,
};
