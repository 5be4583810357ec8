import type { Language } from './language.ts';

/** In the order in which `TextCleaner` does them. */
export const CLEANING_STEPS = {
  stripHtml: 'Strip HTML',
  composeAccents: 'Join accents to their letters',
  stripUrls: 'Strip web addresses',
  stripMentions: 'Strip @mentions',
  expand: 'Spell out contractions and slang',
  lowercase: 'Put in lower case',
  stripNonAscii: 'Strip non-ASCII',
  stripPunctuation: 'Strip punctuation',
  stripDigits: 'Strip digits',
  contentWordsOnly: 'Keep nouns, adjectives and verbs',
  lemmatize: 'Lemmatise',
};

export type CleaningStep = keyof typeof CLEANING_STEPS;

export const ALL_STEPS = Object.keys(CLEANING_STEPS) as CleaningStep[];

export const STOP_WORDS = ['english', 'indonesian', 'none'] as const;

export const PRESETS = {
  classic: {
    title: 'Classic',
    summary: 'The textbook chain: single words, raw counts, and ten iterations.',
  },
  tuned: {
    title: 'Tuned',
    summary:
      'Keeps "not", adds pairs of words, damps counts, scales rows and balances the classes. Slower, and better.',
  },
} as const;

export type Preset = keyof typeof PRESETS;

export interface Cleaning {
  readonly cleaning: readonly CleaningStep[];
  readonly stopWords: (typeof STOP_WORDS)[number];
}

/** These ask a model of English. */
export const GRAMMAR_STEPS: readonly CleaningStep[] = ['contentWordsOnly', 'lemmatize'];

const UNSUITED: Record<Language, readonly CleaningStep[]> = {
  english: ['composeAccents'],
  indonesian: ['stripNonAscii', ...GRAMMAR_STEPS],
  other: ['expand', 'stripNonAscii', ...GRAMMAR_STEPS],
  unspaced: ['expand', 'stripNonAscii', ...GRAMMAR_STEPS],
};

export function stopWordsFor(language: Language): Cleaning['stopWords'] {
  return language === 'english' || language === 'indonesian' ? language : 'none';
}

/** What a preset does to text in a language. */
export function cleaningOf(preset: Preset, language: Language): Cleaning {
  const skipped = [...UNSUITED[language], ...(preset === 'tuned' ? GRAMMAR_STEPS : [])];
  return {
    cleaning: ALL_STEPS.filter((step) => !skipped.includes(step)),
    stopWords: preset === 'tuned' ? 'none' : stopWordsFor(language),
  };
}
