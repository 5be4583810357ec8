import { invalidArgument } from '../../../common/arguments.ts';
import { Backtracker } from './backtracker.ts';
import { parsePattern } from './parse.ts';
import { parseReplacement } from './replacement.ts';
import { isTranslatable, translate } from './translate.ts';
import { lengthOf, nodesOf } from './tree.ts';
import type { Match, Node, Pattern } from './tree.ts';

const NOT_ASCII = /[\x80-\uffff]/;
const SURROGATE = /[\ud800-\udfff]/;

const endOf = (match: Match): number => match.index + (match[0] as string).length;
const isWordBoundary = (node: Node): boolean => node.kind === 'anchor' && !!node.inAscii;
const canHoldInPair = (node: Node): boolean =>
  node.kind === 'look' ? node.isBehind : node.kind === 'anchor' && node.inAscii === '\\B';

/** Java can cut a surrogate pair in two, and Spark then stores each half as a question mark. */
function storable(text: string): string {
  return text.replace(/\p{Cs}/gu, '?');
}

/**
 * A pattern in the dialect of Java 17, as Spark takes it. It runs as a RegExp wherever that gives
 * the same matches, and otherwise on a slower matcher that follows Java's rules.
 */
export class JavaRegex {
  readonly #pattern: Pattern;
  readonly #regex?: RegExp;
  readonly #regexForAscii?: RegExp;
  /** Whether Java may stop between the halves of a surrogate pair, as a RegExp never does. */
  readonly #entersPairs: boolean;
  #backtracker?: Backtracker;
  #replacement?: { text: string; parts: (string | number)[] };

  constructor(readonly source: string) {
    this.#pattern = parsePattern(source);
    const { root } = this.#pattern;
    const nodes = nodesOf(root);
    this.#entersPairs = lengthOf(root).min === 0 || nodes.some(canHoldInPair);
    if (!isTranslatable(root)) return;
    this.#regex = new RegExp(translate(root, false), 'gu');
    if (nodes.some(isWordBoundary)) this.#regexForAscii = new RegExp(translate(root, true), 'gu');
  }

  test(text: string): boolean {
    const regex = this.#regexFor(text);
    return regex ? text.search(regex) >= 0 : this.#backtrack(text, 0, 0) !== null;
  }

  /** Where the first match starts, or -1. */
  indexIn(text: string): number {
    return this.#matches(text, this.#regexFor(text), 1)[0]?.index ?? -1;
  }

  /** A group of each of the first `most` matches. Group 0 is the whole match. */
  extract(text: string, group: number, most = Infinity): string[] {
    const regex = this.#regexFor(text);
    if (regex && group === 0 && most === Infinity) return text.match(regex) ?? [];
    const matches = this.#matches(text, regex, most);
    const { groupCount } = this.#pattern;
    if (matches.length > 0 && (group < 0 || group > groupCount)) {
      throw invalidArgument(
        `The regular expression has ${groupCount} groups, so there is no group ${group}. Give 0 for the whole match.`,
      );
    }
    const found = matches.map((match) => match[group] ?? '');
    return regex ? found : found.map(storable);
  }

  /** As in Java, a bad replacement is an error only once something matches. */
  replace(text: string, replacement: string): string {
    const regex = this.#regexFor(text);
    let result = '';
    let at = 0;
    for (const match of this.#matches(text, regex)) {
      if (this.#replacement?.text !== replacement)
        this.#replacement = {
          text: replacement,
          parts: parseReplacement(replacement, this.#pattern),
        };
      result += text.slice(at, match.index);
      for (const part of this.#replacement.parts)
        result += typeof part === 'string' ? part : (match[part] ?? '');
      at = endOf(match);
    }
    result += text.slice(at);
    return regex ? result : storable(result);
  }

  /** At most `most` parts. An empty match at the start cuts nothing. */
  split(text: string, most = Infinity): string[] {
    const regex = this.#regexFor(text);
    const parts: string[] = [];
    let at = 0;
    for (const match of this.#matches(text, regex, most)) {
      if (parts.length === most - 1) break;
      if (endOf(match) > 0) parts.push(text.slice(at, match.index));
      at = endOf(match);
    }
    parts.push(text.slice(at));
    return regex ? parts : parts.map(storable);
  }

  #regexFor(text: string): RegExp | undefined {
    if (this.#regexForAscii && !NOT_ASCII.test(text)) return this.#regexForAscii;
    return this.#entersPairs && SURROGATE.test(text) ? undefined : this.#regex;
  }

  #matches(text: string, regex: RegExp | undefined, most = Infinity): Match[] {
    const matches: Match[] = [];
    let from = 0;
    let end = 0;
    while (matches.length < most) {
      if (regex) regex.lastIndex = from;
      const match = regex ? regex.exec(text) : this.#backtrack(text, from, end);
      if (!match) break;
      matches.push(match);
      end = endOf(match);
      from = end === match.index ? end + 1 : end;
    }
    return matches;
  }

  #backtrack(text: string, from: number, lastEnd: number): Match | null {
    try {
      this.#backtracker ??= new Backtracker(this.#pattern);
      return this.#backtracker.find(text, from, lastEnd);
    } catch (error) {
      // Firefox has a name of its own for a full stack.
      if (!['RangeError', 'InternalError'].includes((error as Error).name)) throw error;
      throw invalidArgument(
        `The regular expression "${this.source}" repeats a group too often in a text of ${text.length} characters. Repeat a class instead, as in [ab]+ for (a|b)+.`,
      );
    }
  }
}
