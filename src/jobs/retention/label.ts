// Which columns can be the label, and which of them most likely is.
import { functions as F, PercikError } from '../../index.ts';
import type { DataFrame, JobOptions } from '../../index.ts';
import { wordsOf } from '../columns.ts';
import type { ColumnFacts } from '../columns.ts';
import type { Doubt } from '../job.ts';
import { isOutcome, positiveOf } from '../labels.ts';
import { counted, listed } from '../words.ts';

export const MOST_CLASSES = 20;

export interface NonLabel {
  readonly name: string;
  /** Why it cannot be the label, to follow "it". */
  readonly reason: string;
}

const LABEL_NAME = /^(y|class ?label)$|\b(label|target|outcome)\b/;
const OUTCOME_NAME =
  /churn|\b(retention|retained|attrition|exited|left|stays|stayed|surviv(ed|al)|default(ed)?|fraud|spam|diagnos[ia]s?|species|passed|approved|admitted|converted|purchased|subscribed|cancell?ed|bertahan|berhenti|(ke)?lulus(an)?|diterima|selamat|spesies)\b/;
/** As often said of a feature as of the label. */
const VAGUE_NAME =
  /\b(class|status|result|decision|response|category|grade|quality|risk|variety|disease|kelas|hasil|keputusan|kategori|kelayakan|risiko|penyakit)\b/;
const TRAIT_NAME =
  /\b(sex|gender|marital|married|age|city|country|region|kelamin|jk|(per|me)?nikah(an)?|(per)?kawin(an)?|usia|umur|kota|agama)\b/;

/** What speaks for a column. One that reaches `SURE` needs no warning, unless another does too. */
const POINTS = {
  name: 4,
  vagueName: 2,
  trait: -3,
  outcomes: 2,
  last: 1.5,
  twoValues: 0.5,
  twoSides: 0.5,
};
const SURE = 3.5;

function pointsForName({ name, kind, distinct }: ColumnFacts): number {
  const words = wordsOf(name);
  if (LABEL_NAME.test(words)) return POINTS.name;
  // "Products purchased" counts something, and "Churn reason" explains it.
  const isYesOrNo = distinct <= 2 || (kind === 'text' && !/\b(reason|alasan)\b/.test(words));
  if (OUTCOME_NAME.test(words) && isYesOrNo) return POINTS.name;
  if (TRAIT_NAME.test(words)) return POINTS.trait;
  return VAGUE_NAME.test(words) ? POINTS.vagueName : 0;
}

function pointsForValues(name: string, values: readonly string[]): number {
  const areOutcomes = values.filter(isOutcome).length > values.length / 2;
  return (
    (areOutcomes ? POINTS.outcomes : 0) +
    (values.length === 2 ? POINTS.twoValues : 0) +
    (positiveOf(values, name) === undefined ? 0 : POINTS.twoSides)
  );
}

function reasonAgainst(column: ColumnFacts, identifier?: string): string | undefined {
  const { name, kind, present, distinct } = column;
  if (present === 0) return 'is empty';
  if (kind === 'date') return 'holds dates';
  if (kind === 'vector' || kind === 'other') return 'holds nested or binary values';
  if (name === identifier) return 'identifies a row';
  if (distinct > MOST_CLASSES)
    return `has ${counted(distinct, kind === 'number' ? 'different number' : 'different text')}`;
  if (distinct > 2 && distinct > present / 2) return 'has another value in most rows';
  // A column named "Churn" is meant as the label, and the run says what is wrong with it.
  if (distinct === 1 && pointsForName(column) < POINTS.name) return 'has only one value';
  return undefined;
}

/** The columns that cannot be the label. A table that has no other is refused. */
export function nonLabelsOf(columns: readonly ColumnFacts[], identifier?: string): NonLabel[] {
  const nonLabels = columns.flatMap((column) => {
    const reason = reasonAgainst(column, identifier);
    return reason ? [{ name: column.name, reason }] : [];
  });
  if (nonLabels.length < columns.length) return nonLabels;
  const examples = nonLabels.slice(-3).map(({ name, reason }) => `"${name}" ${reason}`);
  throw new PercikError(
    'INVALID_LABEL',
    `No column can be the label. This job predicts one of 2 to ${MOST_CLASSES} classes, but ${listed(examples)}. Choose a table with a column such as "Churn".`,
  );
}

/** `columns` are all those of the table, in its order. */
export async function guessLabel(
  sample: DataFrame,
  columns: readonly ColumnFacts[],
  nonLabels: readonly NonLabel[],
  options?: JobOptions,
): Promise<{ guess: string; doubts: Doubt[] }> {
  const nonLabel = (name: string): NonLabel | undefined =>
    nonLabels.find((each) => each.name === name);
  const possible = columns.filter(({ name }) => !nonLabel(name));
  const [values] = await sample
    .agg(
      possible.map(({ name }, i) => F.collect_set(sample.col(name).cast('string')).alias(`c${i}`)),
    )
    .collect(options);
  const last = columns[columns.length - 1];
  const [best, ...others] = possible
    .map((column, i) => ({
      name: column.name,
      points:
        pointsForName(column) +
        pointsForValues(column.name, values[`c${i}`] as string[]) +
        (column === last ? POINTS.last : 0),
    }))
    // Of equals, the one further right.
    .reverse()
    .sort((a, b) => b.points - a.points);

  // "Churn" and "Churn encoded" are one label twice.
  const isCopy = (name: string): boolean =>
    `${wordsOf(name)} `.startsWith(`${wordsOf(best.name)} `) ||
    `${wordsOf(best.name)} `.startsWith(`${wordsOf(name)} `);
  const rival = others.find(({ name, points }) => points >= SURE && !isCopy(name));
  const isOnlyChoice = others.length === 0 && best.name === last.name;
  if (isOnlyChoice || (best.points >= SURE && !rival)) return { guess: best.name, doubts: [] };

  const sentences = [
    rival
      ? `"${best.name}" is taken as the label, but "${rival.name}" could be it too.`
      : `"${best.name}" is taken as the label, but no column is clearly the one to predict.`,
  ];
  const refused = nonLabel(last.name);
  if (refused && last.kind === 'number' && last.distinct > MOST_CLASSES)
    sentences.push(
      `"${last.name}" cannot be chosen: it ${refused.reason}, and this job predicts one of 2 to ${MOST_CLASSES} classes.`,
    );
  const why = sentences.join(' ');
  return { guess: best.name, doubts: [{ setting: 'label', value: best.name, why }] };
}
