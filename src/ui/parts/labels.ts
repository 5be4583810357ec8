// Text for cells and axes, where two different values must never look alike.

import type { ExactCell } from '../../notebook/exact-rows.ts';
import { formatCell, shortened } from './format.ts';

/** Characters that show as nothing or as a plain space. The joiner within emoji is not one. */
const UNSEEN = /(?![ \u200d])[\p{Cc}\p{Cf}\p{Z}]/gu;

function needsQuotes(text: string): boolean {
  const looksQuoted = /^"(null|"|\s|.*\\|.*\s"$)/.test(text) && text.endsWith('"');
  return /^$|^null$|^ | $/.test(text) || text.search(UNSEEN) >= 0 || looksQuoted;
}

function escaped(character: string): string {
  return `\\u{${character.codePointAt(0)?.toString(16)}}`;
}

/** A cell with every digit. Text is in quotes where it could be taken for null, or for other text. */
export function exactText(cell: ExactCell): string {
  if (typeof cell !== 'string' || !needsQuotes(cell)) return String(cell);
  return JSON.stringify(cell).replace(UNSEEN, escaped);
}

const MOST_DIGITS = 17;

/** Rounds fractions as `formatCell` does, or as much less as keeps these numbers apart. */
export function roundingFor(numbers: readonly number[]): (value: number) => string {
  // Sums that differ only in their last bits would ask for every digit of every number.
  const different = [...new Set(numbers.map((value) => Number(value.toPrecision(14))))];
  const keepsApart = (format: (value: number) => string): boolean =>
    new Set(different.map(format)).size === different.length;
  for (let places = 4; places < MOST_DIGITS; places++) {
    const format = (value: number): string => formatCell(value, places);
    if (keepsApart(format)) return format;
  }
  return String;
}

function sharedLength(texts: readonly string[]): number {
  const [first] = texts;
  let length = 0;
  while (length < first.length && texts.every((text) => text[length] === first[length])) length++;
  return length;
}

/** Texts that begin alike lose their middle, and keep the place where they differ. */
function shortenedWithin(texts: readonly string[], most: number): string[] {
  const alike = new Map<string, string[]>();
  for (const text of new Set(texts)) {
    const short = shortened(text, most);
    const group = alike.get(short);
    if (group) group.push(text);
    else alike.set(short, [text]);
  }
  const labels = new Map<string, string>();
  for (const [short, group] of alike) {
    const head = Math.floor(most / 3);
    const room = most - head - 1;
    if (group.length === 1 || room < 2) {
      for (const text of group) labels.set(text, short);
      continue;
    }
    const longest = Math.max(...group.map(({ length }) => length));
    const start = Math.min(sharedLength(group), longest - room);
    const endings = shortenedWithin(
      group.map((text) => text.slice(start)),
      room,
    );
    group.forEach((text, i) => labels.set(text, `${text.slice(0, head)}…${endings[i]}`));
  }
  return texts.map((text) => labels.get(text) ?? text);
}

/** Cuts texts to `most` characters, or to as many more as keep them apart. */
export function shortenedApart(texts: readonly string[], most: number): string[] {
  const different = [...new Set(texts)];
  for (let room = most; ; room = Math.ceil(room * 1.25)) {
    const labels = shortenedWithin(different, room);
    if (new Set(labels).size < different.length) continue;
    const labelOf = new Map(different.map((text, i) => [text, labels[i]]));
    return texts.map((text) => labelOf.get(text) ?? text);
  }
}

function emsOf(character: string): number {
  if (character >= '\u1100' || 'MWmw@%'.includes(character)) return 1;
  if (character >= 'A' && character <= 'Z') return 0.74;
  return " .,:;'|!-fijlt".includes(character) ? 0.38 : 0.64;
}

/** In pixels, for the widest of the usual system fonts. Measuring would make the page lay itself out. */
export function widestOf(texts: readonly string[], fontSize: number): number {
  let widest = 0;
  for (const text of texts) {
    let ems = 0;
    for (const character of text) ems += emsOf(character);
    widest = Math.max(widest, ems);
  }
  return Math.ceil(widest * fontSize);
}
