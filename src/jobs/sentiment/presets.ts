/** In the order in which `TextCleaner` does them. */
export const CLEANING_STEPS = {
  stripHtml: 'Strip HTML',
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

export const STOP_WORDS = ['english', 'indonesian', 'none'] as const;

const ALL_STEPS = Object.keys(CLEANING_STEPS) as CleaningStep[];

export const PRESETS = {
  classic: {
    title: 'Classic',
    summary: 'The textbook chain: single words, raw counts, and ten iterations.',
    cleaning: ALL_STEPS,
    stopWords: 'english',
  },
  tuned: {
    title: 'Tuned',
    summary:
      'Keeps "not", adds pairs of words, damps counts, scales rows and balances the classes. Slower, and better.',
    cleaning: ALL_STEPS.filter((step) => step !== 'contentWordsOnly' && step !== 'lemmatize'),
    stopWords: 'none',
  },
} as const;

export type Preset = keyof typeof PRESETS;
