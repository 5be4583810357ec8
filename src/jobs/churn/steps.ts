// One turn of the loop. The job has no function of its own for it: its DAGs' tasks call the same
// functions in the same order, and add the schedule, the tracking and the registry.
import type { StepContext } from '../steps.ts';
import { classesOf, scoreOf, usedRows } from './model.ts';
import type { ChurnSettings } from './survey.ts';
import {
  compareFeatures,
  drawBatch,
  driftIn,
  hasFallen,
  isNoWorse,
  splitOf,
  stored,
  storedSplit,
  trainOn,
} from './turn.ts';
import type { DriftPlan } from './turn.ts';

export async function turnLoopOnce({
  spark,
  table,
  settings,
  folder,
  quietly,
  show,
}: StepContext<ChurnSettings>): Promise<void> {
  /**
   * Keep the chosen columns as day 0, the reference.
   *
   * This notebook is one turn of the job's loop, with the functions that its tasks run. It leaves
   * the job's days, runs and registered models alone.
   */
  const used = usedRows(table, settings);
  const goal = { ...settings, classes: await classesOf(used, settings, quietly) };
  const reference = await stored(spark, used, `${folder}/day-0`, quietly);
  show(() => reference.groupBy(reference.col(goal.label)).count());

  /**
   * Clean the rows, and train a random forest on four fifths of them. It is the first champion.
   *
   * The other fifth tests it. `quality` is the AUC, or with more than two classes the weighted F1.
   */
  const firstSplit = splitOf(reference, undefined, goal);
  const firstRows = await storedSplit(spark, firstSplit, `${folder}/split-0`, quietly);
  const champion = await trainOn(firstRows, goal, quietly);
  show(({ print }) =>
    print('Quality:', champion.score.quality, 'Accuracy:', champion.score.accuracy),
  );

  /**
   * Each simulated day, draw a fresh batch of rows, which may have drifted.
   *
   * Here it is day 1, and a column drifts. Try the kinds `'none'` and `'relation'` too.
   */
  const plan: DriftPlan = { kind: 'feature', column: '' };
  const drawn = await drawBatch(spark, reference, goal, { day: 1, plan }, quietly);
  const batch = await stored(spark, drawn.batch, `${folder}/day-1`, quietly);
  show(({ print }) => print(drawn.description));
  show(() => batch.limit(5));

  /** Compare the batch with the reference. Drift, or a fall in the champion's score, calls for training. */
  const report = await compareFeatures(reference, batch, goal, quietly);
  const drift = driftIn(report);
  const today = await scoreOf(champion.model, batch, goal, quietly);
  const needsTraining = drift.isDrifted || hasFallen(today.quality, champion.score.quality);
  show(({ print }) => print('Quality on the batch:', today.quality, 'Retrain:', needsTraining));
  show(({ chart }) =>
    chart.bar(
      report.columns.map(({ column, psi }) => ({ column, psi })),
      { title: 'How far each column has moved' },
    ),
  );

  /** Retrain on the history and most of the batch. Promote the new model only if it is no worse on the rest. */
  const laterSplit = splitOf(batch, reference, goal);
  const laterRows = await storedSplit(spark, laterSplit, `${folder}/split-1`, quietly);
  const challenger = await trainOn(laterRows, goal, quietly);
  const defence = await scoreOf(champion.model, laterRows.test, goal, quietly);
  const isPromoted = needsTraining && isNoWorse(challenger.score, defence);
  show(({ print }) => print('Champion:', defence.quality, 'Challenger:', challenger.score.quality));
  show(({ print }) => print(isPromoted ? 'The challenger is promoted.' : 'The champion stays.'));
}
