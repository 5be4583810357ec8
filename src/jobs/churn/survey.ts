import type { DataFrame, JobOptions } from '../../index.ts';
import type { Surveyed } from '../job.ts';
import { questionOf, surveyRetention } from '../retention/survey.ts';
import type { RetentionSurvey } from '../retention/survey.ts';
import type { Cleaning } from './model.ts';

export interface ChurnSettings extends Cleaning {
  readonly features: readonly string[];
  /** The one of two classes to watch for. Empty with more classes, or until the user has said. */
  readonly positive: string;
  /** Whether rows that are the same in every column count once. */
  readonly dropRepeats: boolean;
  readonly batchRows: number;
  readonly seed: number;
}

export const BATCH_ROWS = { least: 500, most: 100_000 };

/**
 * Where the used columns tell nearly all rows apart, two that agree in all of them are most likely
 * one case under two IDs. Where many rows agree, they are just different cases that look alike.
 */
const RARE_LOOK_ALIKES = 0.01;
/** In fewer columns, two different cases can easily agree. */
const LEAST_COLUMNS = 15;

async function areLookAlikesRare(
  table: DataFrame,
  names: readonly string[],
  options?: JobOptions,
): Promise<boolean> {
  if (names.length < LEAST_COLUMNS) return false;
  const rows = await table.distinct().count(options);
  const used = table.select(names.map((name) => table.col(name)));
  const lookAlikes = rows - (await used.distinct().count(options));
  return lookAlikes > 0 && lookAlikes < RARE_LOOK_ALIKES * rows;
}

const flag = (value: unknown): boolean | undefined =>
  typeof value === 'boolean' ? value : undefined;
const whole = (value: unknown): number | undefined =>
  Number.isSafeInteger(value) ? Number(value) : undefined;

/** The label, the features, the positive class and the ID are guessed as for retention. */
export async function surveyChurn(
  table: DataFrame,
  wanted: Partial<ChurnSettings>,
  options?: JobOptions,
): Promise<Surveyed<RetentionSurvey, ChurnSettings>> {
  const { survey, settings, doubts } = await surveyRetention(table, wanted, options);
  const { label, features, positive, dropRepeats } = settings;
  const guessLookAlikes = async (): Promise<boolean> =>
    survey.identifier !== undefined && areLookAlikesRare(table, [...features, label], options);
  const batchRows = whole(wanted.batchRows) ?? 7000;
  return {
    survey,
    doubts,
    settings: {
      label,
      features,
      positive,
      dropRepeats,
      dropLookAlikes: dropRepeats && (flag(wanted.dropLookAlikes) ?? (await guessLookAlikes())),
      dropBlanks: flag(wanted.dropBlanks) ?? true,
      batchRows: Math.min(BATCH_ROWS.most, Math.max(BATCH_ROWS.least, batchRows)),
      seed: Math.abs(whole(wanted.seed) ?? 42) % 1e9,
    },
  };
}

export function questionAbout(
  survey: RetentionSurvey,
  settings: ChurnSettings,
): string | undefined {
  return questionOf(survey, { ...settings, derived: [], scale: false, remedy: 'none', folds: 0 });
}
