import type { Language } from './language.ts';
import type { Cleaning, Preset } from './presets.ts';
import type { Sides } from './sides.ts';

export const NEUTRAL_FATES = ['dropped', 'negative', 'positive'] as const;

/** `Sides` are for a label. Rows with a value on neither side are dropped. */
export interface SentimentSettings extends Sides, Cleaning {
  readonly text: string;
  readonly rating: string;
  /** For a number: rows above it are positive, and rows below it negative. */
  readonly neutral: number;
  /** What becomes of the rows with just the neutral number. */
  readonly neutralRows: (typeof NEUTRAL_FATES)[number];
  /** Whether the low numbers are the good ones. */
  readonly isReversed: boolean;
  readonly dropRepeats: boolean;
  readonly keepBlankTexts: boolean;
  readonly language: Language;
  readonly preset: Preset;
  /** A line of `word = replacement` each; null for the language's built-in list. */
  readonly replacements: string | null;
  readonly seed: number;
}

export interface SentimentSurvey {
  readonly texts: readonly string[];
  readonly ratings: readonly string[];
  /** The values of the rating, if it is a label and not a number. */
  readonly labels?: readonly string[];
  /** Whether the rating is a number within text, such as "4 stars". */
  readonly isWritten: boolean;
  /** Numbers that stand for no rating, such as 99 among stars. */
  readonly noAnswers: readonly number[];
  /** The column that identifies a review, if some of its values come twice. */
  readonly repeatedId?: string;
}
