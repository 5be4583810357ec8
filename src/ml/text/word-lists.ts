// Columns of words. Each different word of a partition is handled once, as a dictionary entry.
import { columnOf } from '../../engine/columns/build.ts';
import { bytesColumn } from '../../engine/columns/column.ts';
import type {
  BytesColumn,
  Dictionary,
  CompactList,
  Validity,
} from '../../engine/columns/column.ts';
import { DictionaryBuilder, entryCount, grown } from '../../engine/columns/dictionary.ts';
import { gatherInts } from '../../engine/columns/take.ts';
import { isValid } from '../../engine/columns/validity.ts';
import { decodeText } from '../../engine/types/values/utf8.ts';

export interface WordsColumn extends CompactList {
  readonly elements: BytesColumn;
}

export function wordsColumn(
  offsets: Int32Array,
  codes: Int32Array,
  dictionary: Dictionary,
  validity: Validity,
): WordsColumn {
  const elements = bytesColumn('string', codes, dictionary);
  return {
    layout: 'list',
    type: 'array<string>',
    length: offsets.length - 1,
    validity,
    offsets,
    elements,
  };
}

export function entriesOf(dictionary: Dictionary): string[] {
  const { bytes, offsets } = dictionary;
  return Array.from({ length: entryCount(dictionary) }, (_, code) =>
    decodeText(bytes, offsets[code], offsets[code + 1]),
  );
}

export function mapWords(words: WordsColumn, change: (word: string) => string): WordsColumn {
  const before = entriesOf(words.elements.dictionary);
  const after = before.map(change);
  if (after.every((word, code) => word === before[code])) return words;
  const { codes, dictionary } = columnOf('string', after) as BytesColumn;
  return wordsColumn(
    words.offsets,
    gatherInts(codes, words.elements.codes),
    dictionary,
    words.validity,
  );
}

/** Nulls among the words are dropped too. */
export function filterWords(words: WordsColumn, keeps: (word: string) => boolean): WordsColumn {
  const { codes, dictionary, validity } = words.elements;
  const isKept = Uint8Array.from(entriesOf(dictionary), (word) => Number(keeps(word)));
  const [offsets, kept] = [new Int32Array(words.length + 1), new Int32Array(codes.length + 1)];
  let count = 0;
  for (let row = 0; row < words.length; row++) {
    for (let at = words.offsets[row]; at < words.offsets[row + 1]; at++) {
      kept[count] = codes[at];
      if (isValid(validity, at)) count += isKept[codes[at]];
    }
    offsets[row + 1] = count;
  }
  return wordsColumn(offsets, kept.slice(0, count), dictionary, words.validity);
}

const [OPEN, CLOSE, SLASH, BANG] = Array.from('<>/!', (char) => char.charCodeAt(0));

/** Where the HTML tag that opens at `start` ends, or `start` if that is just a less-than sign. */
function tagEnd(bytes: Uint8Array, start: number, end: number): number {
  const next = bytes[start + 1];
  if (next !== SLASH && next !== BANG && ((next | 32) - 97) >>> 0 > 25) return start;
  let at = start + 1;
  while (at < end && bytes[at] !== CLOSE && bytes[at] !== OPEN) at++;
  return at < end && bytes[at] === CLOSE ? at : start;
}

/** Cuts at ASCII white space, and if asked at HTML tags. `keepsEmpty` is the way of Java's `split`. */
export function splitAtSpaces(
  { codes: texts, dictionary, length, validity }: BytesColumn,
  { atTags = false, keepsEmpty = false } = {},
): WordsColumn {
  const [{ bytes, offsets: edges }, builder] = [dictionary, new DictionaryBuilder()];
  const offsets = new Int32Array(length + 1);
  let codes: Int32Array = new Int32Array(1024);
  let count = 0;
  for (let row = 0; row < length; offsets[++row] = count) {
    if (!isValid(validity, row)) continue;
    const [first, end] = [edges[texts[row]], edges[texts[row] + 1]];
    if (count + end - first >= codes.length)
      codes = grown(codes, new Int32Array(2 * (count + end - first + 1)));
    let filled = first === end && keepsEmpty ? count + 1 : count;
    for (let start = first, at = first; at <= end; at++) {
      const byte = at < end ? bytes[at] : 32;
      if (byte > 32 && byte !== OPEN) continue;
      const last = byte === OPEN && atTags ? tagEnd(bytes, at, end) : at;
      if (last === at && byte !== 32 && (byte < 9 || byte > 13)) continue;
      if (at > start || keepsEmpty) codes[count++] = builder.intern(bytes, start, at);
      if (at > start) filled = count;
      start = (at = last) + 1;
    }
    count = filled;
  }
  return wordsColumn(offsets, codes.slice(0, count), builder.finish(), validity);
}

/** Each row's words as one text, with a space between them. Empty words leave no gap. */
export function joinWords({ offsets: rows, elements, length, validity }: WordsColumn): BytesColumn {
  const [{ codes }, { bytes: source, offsets: edges }] = [elements, elements.dictionary];
  let size = 0;
  for (let at = 0; at < codes.length; at++) size += edges[codes[at] + 1] - edges[codes[at]] + 1;
  const [bytes, offsets, texts] = [
    new Uint8Array(size),
    new Int32Array(Math.max(length, 1) + 1),
    new Int32Array(length),
  ];
  let to = 0;
  for (let row = 0; row < length; offsets[++row] = to) {
    texts[row] = row;
    for (let at = rows[row]; at < rows[row + 1]; at++) {
      const end = edges[codes[at] + 1];
      let from = edges[codes[at]];
      if (from < end && to > offsets[row]) bytes[to++] = 32;
      while (from < end) bytes[to++] = source[from++];
    }
  }
  return bytesColumn(
    'string',
    texts,
    { offsets, bytes: bytes.slice(0, to), distinct: false },
    validity,
  );
}
