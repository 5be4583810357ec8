// Spark finds sentences and words by Java's rules, which are not those of `Intl.Segmenter`.
import { unsupported } from '../../../common/errors.ts';
import { byRowWith } from '../../expressions/evaluators.ts';
import { define, family } from '../define.ts';

const SPACE = String.raw`[\t\r\f\n\u2028\p{Zs}]`;
const CLOSER = String.raw`\p{Pe}\p{Pf}"'`;
const STOP = '.．';
const STRONG_STOP = '!?。！？';
/** A bracket, a quote or another sign that can come before a sentence's first letter. */
const OPENER = String.raw`(?:["']|(?!${SPACE})[^\p{L}\p{N}${CLOSER}${STOP}${STRONG_STOP},\u2029])`;

/** A full stop ends no sentence before a small letter or a digit, unless two spaces follow it. */
const SENTENCE_END = new RegExp(
  [
    String.raw`[${STRONG_STOP}][${STRONG_STOP}${STOP}${CLOSER}]*${SPACE}*\u2029?`,
    String.raw`[${STOP}][${STOP}${CLOSER}]*(?:${SPACE}{2,}|${SPACE}(?=[^\P{L}\p{Ll}])|${SPACE}*(?=${OPENER}+\p{L}))`,
    String.raw`[।॥]${SPACE}*`,
    String.raw`\u2029`,
  ].join('|'),
  'gu',
);

const KANJI = String.raw`々\u4e00-\u9fa5\uf900-\ufa2d`;
const HIRAGANA = 'ぁ-ゔゝゞ';
const KATAKANA = 'ァ-ヺヽヾ';
const KANA_MARKS = String.raw`・ー\u309b\u309c`;
const LETTERS = String.raw`(?:(?![${KANJI}${HIRAGANA}${KATAKANA}${KANA_MARKS}])[\p{L}\p{Mc}][\p{Mn}\p{Me}\p{Cf}]*)+`;
const WORD = String.raw`${LETTERS}(?:[\p{Pd}\p{Pc}‧"'.]${LETTERS})*[।॥]?`;
const NUMBER = String.raw`\p{N}+(?:["',٫.]\p{N}+)*`;
const NUMBERS_AND_WORDS = `(?:${NUMBER}${WORD})*(?:${NUMBER}[%&¢٪‰‱]?)?`;

/** A price or a number that starts with its sign is found too, so that all of it is dropped. */
const TOKEN = new RegExp(
  [
    String.raw`(?:${WORD}|(?!¢)[\p{Sc}#.]|(?=\p{N}))${NUMBERS_AND_WORDS}`,
    String.raw`(?:[${KATAKANA}${KANA_MARKS}]\p{Mn}*)+`,
    String.raw`(?:[${HIRAGANA}${KANA_MARKS}]\p{Mn}*)+`,
    `[${KANJI}]+`,
  ].join('|'),
  'gu',
);

function wordsOf(sentence: string): string[] {
  return (sentence.match(TOKEN) ?? []).filter((token) =>
    /^(?=[\0-\uffff])[\p{L}\p{Nd}]/u.test(token),
  );
}

function sentencesOf(text: string): string[][] {
  const ends = Array.from(text.matchAll(SENTENCE_END), (end) => end.index + end[0].length);
  if ((ends.at(-1) ?? 0) < text.length) ends.push(text.length);
  return ends.map((end, i) => wordsOf(text.slice(ends[i - 1] ?? 0, end)));
}

export const sentences = define({
  name: 'sentences',
  doc: 'The words of each sentence of a text. The rules are the same for every language but Thai, which is refused.',
  params: ['string string', 'language? string', 'country? string'],
  returns: 'array<array<string>>',
  nullable: true,
  format: ([text, language = '', country = '']) => `sentences(${text}, ${language}, ${country})`,
  evaluate: byRowWith(
    () => (text: string | null, language?: string | null) => {
      if (language?.toLowerCase() === 'th')
        throw unsupported('sentences for Thai', 'Use Intl.Segmenter in a UDF.');
      return text === null ? null : sentencesOf(text);
    },
    { takesNulls: true },
  ),
});

export const SENTENCE_FUNCTIONS = family(sentences);
