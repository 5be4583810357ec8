import { testerOf } from './char-set.ts';
import type { CharSet } from './char-set.ts';
import { folded } from './letter-case.ts';
import type { Folding } from './letter-case.ts';
import { lengthOf } from './tree.ts';
import type { Anchor, Look, Match, Node, Pattern, Repeat } from './tree.ts';

/** Whether the rest of the pattern matches from this place in the text. */
type Step = (at: number) => boolean;

const widthOf = (code: number): number => (code > 0xffff ? 2 : 1);

/** Matches by Java's rules, for the patterns that a RegExp would match by other ones. */
export class Backtracker {
  readonly #pattern: Pattern;
  readonly #start: Step;
  readonly #groups: (string | undefined)[];
  #text = '';
  #lastEnd = 0;
  #end = 0;

  constructor(pattern: Pattern) {
    this.#pattern = pattern;
    this.#groups = new Array<undefined>(pattern.groupCount + 1);
    this.#start = this.#alone(pattern.root);
  }

  /** `lastEnd` is where the match before ended, for `\G`. */
  find(text: string, from: number, lastEnd: number): Match | null {
    this.#text = text;
    this.#lastEnd = lastEnd;
    this.#groups.fill(undefined);
    for (let index = from; index <= text.length; index++) {
      if (index > from && this.#pattern.stepsByCodePoint && this.#isInPair(index)) continue;
      if (!this.#start(index)) continue;
      return Object.assign([text.slice(index, this.#end), ...this.#groups.slice(1)], { index });
    }
    return null;
  }

  #isInPair(at: number): boolean {
    return (this.#text.codePointAt(at - 1) ?? 0) > 0xffff;
  }

  /** Takes the node's first match, and leaves its end in `#end`. */
  #alone(node: Node): Step {
    return this.#compile(node, (at) => {
      this.#end = at;
      return true;
    });
  }

  #compile(node: Node, next: Step): Step {
    switch (node.kind) {
      case 'char': {
        const advance = this.#advancer(node.set);
        return (at) => {
          const end = advance(at);
          return end > at && next(end);
        };
      }
      case 'sequence':
        return node.parts.reduceRight((rest, part) => this.#compile(part, rest), next);
      case 'choice': {
        const options = node.parts.map((part) => this.#compile(part, next));
        return (at) => options.some((option) => option(at));
      }
      case 'atomic': {
        const body = this.#alone(node.body);
        return (at) => body(at) && next(this.#end);
      }
      case 'last match':
        return (at) => at === this.#lastEnd && next(at);
      case 'anchor':
        return this.#anchor(node, next);
      case 'group':
        return this.#group(node.index, node.body, next);
      case 'reference':
        return this.#reference(node.index, node.folding, next);
      case 'look': {
        const isThere = node.isBehind ? this.#behind(node) : this.#alone(node.body);
        return (at) => isThere(at) !== node.isNegated && next(at);
      }
      case 'repeat':
        if (node.body.kind !== 'char') return this.#loop(node, next);
        return node.isLazy
          ? this.#lazyRun(node, node.body.set, next)
          : this.#run(node, node.body.set, next);
    }
  }

  /** Moves past a character of the set, or stays. */
  #advancer(set: CharSet): (at: number) => number {
    const has = testerOf(set);
    return (at) => {
      const code = this.#text.codePointAt(at);
      return code !== undefined && has(code) ? at + widthOf(code) : at;
    };
  }

  #anchor({ source, inAscii }: Anchor, next: Step): Step {
    const regex = new RegExp(source, 'uy');
    return (at) => {
      regex.lastIndex = at;
      // A RegExp cannot stand within a surrogate pair. Only \B holds there.
      return (this.#isInPair(at) ? inAscii === '\\B' : regex.test(this.#text)) && next(at);
    };
  }

  #group(index: number, body: Node, next: Step): Step {
    let start = 0;
    const inner = this.#compile(body, (at) => {
      const earlier = this.#groups[index];
      this.#groups[index] = this.#text.slice(start, at);
      if (next(at)) return true;
      this.#groups[index] = earlier;
      return false;
    });
    return (at) => {
      const earlier = start;
      start = at;
      const isMatched = inner(at);
      start = earlier;
      return isMatched;
    };
  }

  #reference(index: number, folding: Folding, next: Step): Step {
    const key = (text: string): string =>
      Array.from(text, (char) => folded(char.codePointAt(0) as number, folding)).join();
    return (at) => {
      const wanted = this.#groups[index];
      if (wanted === undefined) return false;
      const end = at + wanted.length;
      return key(this.#text.slice(at, end)) === key(wanted) && next(end);
    };
  }

  /** Tries the nearest start first. */
  #behind({ body }: Look): Step {
    const { min, max } = lengthOf(body);
    let end = 0;
    const inner = this.#compile(body, (at) => at === end);
    return (at) => {
      end = at;
      let length = 0;
      for (let start = at; start >= 0 && length <= max; start--) {
        if (start < at && this.#pattern.looksByCodePoint && this.#isInPair(start)) continue;
        if (length++ >= min && inner(start)) return true;
      }
      return false;
    };
  }

  /** A greedy repeat of one character, which needs no stack however long it is. */
  #run({ min, max }: Repeat, set: CharSet, next: Step): Step {
    const advance = this.#advancer(set);
    return (start) => {
      let at = start;
      let count = 0;
      for (; count < max; count++) {
        const end = advance(at);
        if (end === at) break;
        at = end;
      }
      for (; count >= min; count--) {
        if (next(at)) return true;
        at = Math.max(start, at - (this.#isInPair(at - 1) ? 2 : 1));
      }
      return false;
    };
  }

  #loop({ body, min, max, isLazy }: Repeat, next: Step): Step {
    let turn = { count: 0, start: 0 };
    const enter = (at: number, count: number): boolean => {
      const earlier = turn;
      turn = { count: count + 1, start: at };
      const isMatched = inner(at);
      turn = earlier;
      return isMatched;
    };
    const proceed = (at: number, count: number): boolean => {
      if (count < min) return enter(at, count);
      if (count >= max) return next(at);
      return isLazy ? next(at) || enter(at, count) : enter(at, count) || next(at);
    };
    // An empty turn is the last.
    const inner = this.#compile(body, (at) =>
      at === turn.start ? next(at) : proceed(at, turn.count),
    );
    return (at) => proceed(at, 0);
  }

  #lazyRun({ min, max }: Repeat, set: CharSet, next: Step): Step {
    const advance = this.#advancer(set);
    return (start) => {
      let at = start;
      for (let count = 0; count <= max; count++) {
        if (count >= min && next(at)) return true;
        const end = advance(at);
        if (end === at) break;
        at = end;
      }
      return false;
    };
  }
}
