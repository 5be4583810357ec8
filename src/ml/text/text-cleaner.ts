import type { BytesColumn } from '../../engine/columns/column.ts';
import type { DataFrame } from '../../engine/api/dataframe.ts';
import { defineKernel } from '../../engine/functions/kernel.ts';
import { requireExtra } from '../../engine/runtime/extras/extras.ts';
import { isRecord } from '../../engine/types/values/from-js.ts';
import { derived } from '../one-column.ts';
import { flag, ONE_COLUMN } from '../params.ts';
import type { Param, Values } from '../params.ts';
import type { Declaration } from '../declaration.ts';
import { DeclaredTransformer } from '../roles/transformer.ts';
import { remembering } from './remembering.ts';
import { REPLACEMENTS } from './replacements.ts';
import { joinWords, mapWords, splitAtSpaces } from './word-lists.ts';

export const WORD = /[\p{L}\d]+(?:['’]\p{L}+)*/gu;

const replacements: Param<Readonly<Record<string, string>>> = {
  doc: 'The contractions and slang to spell out, in any case; by default a short English list.',
  fallback: REPLACEMENTS,
  wanted: 'an object from single words to their replacements, such as { gr8: "great" }',
  accepts: (value) =>
    isRecord(value) &&
    Object.entries(value).every(
      ([word, text]) => typeof text === 'string' && word.match(WORD)?.[0] === word,
    ),
};

/** In the order in which they are done. */
const PARAMS = {
  ...ONE_COLUMN,
  stripHtml: flag(true, 'Whether to drop HTML tags, and decode entities.'),
  composeAccents: flag(
    false,
    "Whether to write a letter and its accents in one way, Unicode's NFC, however they were typed.",
  ),
  stripUrls: flag(true, 'Whether to drop web addresses.'),
  stripMentions: flag(true, 'Whether to drop @names.'),
  expand: flag(true, 'Whether to spell out the words in `replacements`.'),
  replacements,
  lowercase: flag(true, 'Whether to put the text in lower case.'),
  stripNonAscii: flag(
    true,
    'Whether to take accents off letters, and drop all else that is not ASCII.',
  ),
  stripPunctuation: flag(true, 'Whether to drop punctuation.'),
  stripDigits: flag(true, 'Whether to drop digits.'),
  contentWordsOnly: flag(false, 'Whether to keep only English nouns, adjectives and verbs.'),
  lemmatize: flag(false, 'Whether to put English words in their dictionary form.'),
};

type Options = Values<typeof PARAMS>;
type Edit = (text: string) => string;

const ENTITIES = new Map(
  Object.entries({ amp: '&', apos: "'", gt: '>', lt: '<', nbsp: ' ', quot: '"' }),
);
const CONTENT = new Set(['NOUN', 'PROPN', 'ADJ', 'VERB']);

function decodeEntity(_: string, name: string): string {
  if (name[0] !== '#') return ENTITIES.get(name) ?? ' ';
  const point = Number(`0${name.slice(1)}`);
  return point > 0 && point <= 0x10ffff ? String.fromCodePoint(point) : ' ';
}

function expander(given: Options['replacements']): Edit {
  const key = (word: string): string => word.toLowerCase().replaceAll('’', "'");
  const known = new Map(Object.entries(given).map(([word, text]) => [key(word), text]));
  return (text) => text.replace(WORD, (word) => known.get(key(word)) ?? word);
}

function grammar({ contentWordsOnly, lemmatize, lowercase }: Options): Edit {
  const { analyse } = requireExtra('english');
  const edit = (word: string): string => {
    const tokens = analyse(word);
    if (contentWordsOnly && !tokens.some(({ partOfSpeech }) => CONTENT.has(partOfSpeech)))
      return '';
    if (!lemmatize) return word;
    const lemmas = tokens.map(({ lemma }) => lemma).join(' ');
    return lowercase ? lemmas.toLowerCase() : lemmas;
  };
  return (text) => text.replace(WORD, edit);
}

/** But for tags, no step looks past a space. So each different piece of text is cleaned just once. */
function editsOf(options: Options): Edit[] {
  const edits: (Edit | false)[] = [
    options.stripHtml && ((text) => text.replace(/&(#?\w{2,8});/g, decodeEntity)),
    options.composeAccents && ((text) => text.normalize('NFC')),
    options.stripUrls && ((text) => text.replace(/\b(https?:\/\/|www\.)\S*/gi, ' ')),
    options.stripMentions && ((text) => text.replace(/(?<![\p{L}\d])@[\p{L}\d_]+/gu, ' ')),
    options.expand && expander(options.replacements),
    options.lowercase && ((text) => text.toLowerCase()),
    options.stripNonAscii &&
      ((text) =>
        text
          .normalize('NFD')
          .replace(/\p{M}/gu, '')
          .replaceAll('’', "'")
          .replace(/\P{ASCII}/gu, ' ')),
    options.stripPunctuation &&
      ((text) => text.replace(/(?<=\p{L})['’](?=\p{L})/gu, '').replace(/[\p{P}$+<=>^`|~]/gu, ' ')),
    options.stripDigits && ((text) => text.replace(/\p{Nd}/gu, ' ')),
    (options.contentWordsOnly || options.lemmatize) && grammar(options),
    (text) => text.replace(/\s+/g, ' ').trim(),
  ];
  return edits.filter((edit) => edit !== false);
}

export const cleanText = defineKernel<Options, BytesColumn>('clean text', ([texts], options) => {
  const edits = editsOf(options);
  const clean: Edit = (piece) => edits.reduce((text, edit) => edit(text), piece);
  const recipe = JSON.stringify({ ...options, inputCol: '', outputCol: '' });
  const pieces = splitAtSpaces(texts, { atTags: options.stripHtml });
  return joinWords(mapWords(pieces, remembering(recipe, clean)));
});

/** Tidies text for counting words, and leaves one space between them. Not in Spark. */
export class TextCleaner extends DeclaredTransformer<typeof TextCleaner.specs> {
  static readonly specs = PARAMS;
  /** @internal */
  static readonly declaration: Declaration = { kind: 'TextCleaner', sparkPackage: null };

  protected applyTo(dataset: DataFrame): DataFrame {
    return derived(this, dataset, 'text', (texts) =>
      cleanText([texts], { type: 'string', data: this.params }),
    );
  }
}
