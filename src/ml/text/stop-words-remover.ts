import { invalidArgument } from '../../common/arguments.ts';
import type { DataFrame } from '../../engine/api/dataframe.ts';
import { defineKernel } from '../../engine/functions/kernel.ts';
import { describeJs } from '../../engine/types/values/from-js.ts';
import { flag, MANY_COLUMNS, texts } from '../params.ts';
import { addColumn, columnPairs, inputColumn } from '../schema.ts';
import type { Declaration } from '../declaration.ts';
import { DeclaredTransformer } from '../roles/transformer.ts';
import { STOP_WORDS } from './stop-words.ts';
import { filterWords } from './word-lists.ts';
import type { WordsColumn } from './word-lists.ts';

const PARAMS = {
  ...MANY_COLUMNS,
  stopWords: texts(STOP_WORDS.english, "The words to drop; by default Spark's English list."),
  caseSensitive: flag(false, 'Whether a word must match in case too.'),
};

export const removeStopWords = defineKernel<
  { stopWords: readonly string[]; caseSensitive: boolean },
  WordsColumn
>('remove stop words', ([words], { stopWords, caseSensitive }) => {
  const key = (word: string): string => (caseSensitive ? word : word.toLowerCase());
  const dropped = new Set(stopWords.map(key));
  return filterWords(words, (word) => !dropped.has(key(word)));
});

export class StopWordsRemover extends DeclaredTransformer<typeof StopWordsRemover.specs> {
  static readonly specs = PARAMS;
  /** @internal */
  static readonly declaration: Declaration = {
    kind: 'StopWordsRemover',
    sparkPackage: 'ml.feature',
  };

  static loadDefaultStopWords(language: 'english' | 'indonesian'): string[] {
    if (Object.hasOwn(STOP_WORDS, language)) return [...STOP_WORDS[language]];
    throw invalidArgument(
      `There are no stop words for ${describeJs(language)}. Give "english" or "indonesian", or set stopWords to a list of your own.`,
    );
  }

  protected applyTo(dataset: DataFrame): DataFrame {
    const { kind, params: data } = this;
    return columnPairs(kind, data).reduce((current, { input, output }) => {
      const kept = removeStopWords([inputColumn(kind, current, input, 'words')], {
        type: 'array<string>',
        data,
      });
      return addColumn(kind, current, output, kept);
    }, dataset);
  }
}
