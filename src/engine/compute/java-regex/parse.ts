import { lastLineEnd, lineEnd, lineStart, TEXT_END, TEXT_START, wordBoundary } from './anchors.ts';
import { ANY, chars, complement, isWide } from './char-set.ts';
import type { CharSet } from './char-set.ts';
import { foldedChar, isCased } from './letter-case.ts';
import { VERTICAL_SPACE } from './named-sets.ts';
import { takeClass, takeEscape } from './parse-class.ts';
import { Reader } from './reader.ts';
import { lengthOf, nodesOf } from './tree.ts';
import type { Node, Pattern } from './tree.ts';

const MOST_REPEATS = 2 ** 31 - 1;

const char = (set: CharSet): Node => ({ kind: 'char', set });
const sequence = (...parts: Node[]): Node => ({ kind: 'sequence', parts });

const CRLF = sequence(char(chars('\r')), char(chars('\n')));
const LINE_BREAK: Node = { kind: 'choice', parts: [CRLF, char(VERTICAL_SPACE)] };
/** A repeat of `\R` never takes CR and LF apart. */
const WHOLE_LINE_BREAK: Node = {
  kind: 'choice',
  parts: [
    CRLF,
    sequence({ kind: 'look', body: CRLF, isBehind: false, isNegated: true }, char(VERTICAL_SPACE)),
  ],
};

class Parser extends Reader {
  readonly #groupNames = new Map<string, number>();
  readonly #hasPair = /[\ud800-\udfff]/.test(this.pattern);
  #groupCount = 0;
  #hasWideSet = false;
  /** Each character that stands for itself, and whether it is a letter in either of Unicode's cases. */
  readonly #literals = new Map<Node | undefined, boolean>();

  parse(): Pattern {
    const root = this.#choice();
    if (!this.sees('')) this.fail('a ) closes nothing');
    return {
      root,
      groupCount: this.#groupCount,
      groupNames: this.#groupNames,
      stepsByCodePoint: this.#hasPair || this.#hasWideSet,
      looksByCodePoint: this.#hasPair,
    };
  }

  #choice(): Node {
    const parts = [this.#sequence()];
    while (this.accept('|')) parts.push(this.#sequence());
    return parts.length === 1 ? parts[0] : { kind: 'choice', parts };
  }

  #sequence(): Node {
    const atoms: (Node | undefined)[] = [];
    const repeats: (Node | undefined)[] = [];
    while (!this.sees('') && !this.sees('|') && !this.sees(')')) {
      const atom = this.#atom();
      atoms.push(atom);
      repeats.push(atom && this.#repeated(atom));
    }
    // Java takes such a letter for a set that may be wide, unless it is one of several in a row.
    const isInRun = (i: number): boolean =>
      repeats[i] === atoms[i] && [i - 1, i + 1].some((next) => this.#literals.has(repeats[next]));
    this.#hasWideSet ||= atoms.some((atom, i) => this.#literals.get(atom) && !isInRun(i));
    const parts = repeats.filter((part) => part !== undefined);
    // To the sequence around it, a group of one letter is not a letter.
    return parts.length === 1 ? { ...parts[0] } : { kind: 'sequence', parts };
  }

  /** Gives nothing for flags alone, as in `(?i)`. */
  #atom(): Node | undefined {
    // Java lets a count follow nothing.
    if (this.sees('{')) return sequence();
    const isUnix = this.flags.has('d');
    const next = this.take();
    switch (next) {
      case '(':
        return this.nested(() => this.#group());
      case '[':
        return this.#char(takeClass(this));
      case '\\':
        return this.#escape();
      case '^':
        return this.flags.has('m') ? lineStart(isUnix) : TEXT_START;
      case '$':
        return this.flags.has('m') ? lineEnd(isUnix) : lastLineEnd(isUnix);
      case '.':
        if (this.flags.has('s')) return char(ANY);
        return char(complement(chars(isUnix ? '\n' : '\n\r\x85\u2028\u2029')));
      case '*':
      case '+':
      case '?':
        return this.fail(`${next} has nothing to repeat`);
      default:
        return this.#char(next.codePointAt(0) as number);
    }
  }

  #char(given: number | CharSet): Node {
    const set = typeof given === 'number' ? foldedChar(given, this.folding) : given;
    this.#hasWideSet ||= isWide(set);
    const node = char(set);
    if (typeof given === 'number')
      this.#literals.set(node, this.folding === 'unicode' && isCased(given));
    return node;
  }

  #escape(): Node {
    const [letter] = this.match(/[1-9ABGRXZkz]|b(\{g\})?/y) ?? [];
    switch (letter) {
      case undefined:
        return this.#char(takeEscape(this));
      case 'A':
        return TEXT_START;
      case 'z':
        return TEXT_END;
      case 'Z':
        return lastLineEnd(this.flags.has('d'));
      case 'b':
      case 'B':
        return wordBoundary(letter === 'B', this.flags.has('U'));
      case 'G':
        return { kind: 'last match' };
      case 'R':
        return LINE_BREAK;
      case 'X':
      case 'b{g}':
        return this.lacks(`\\${letter}`);
      default: {
        const index = letter === 'k' ? this.#namedGroup() : this.#numberedGroup(Number(letter));
        return { kind: 'reference', index, folding: this.folding };
      }
    }
  }

  #namedGroup(): number {
    if (!this.accept('<')) this.fail('\\k needs a name between < and >');
    const name = this.#name();
    return this.#groupNames.get(name) ?? this.fail(`no earlier group is named ${name}`);
  }

  /** A further digit belongs to the number as long as there is such a group. */
  #numberedGroup(index: number): number {
    for (let digit = 0; digit <= 9 && index * 10 + digit <= this.#groupCount; digit++)
      if (this.accept(String(digit))) return this.#numberedGroup(index * 10 + digit);
    return index;
  }

  #name(): string {
    const found = this.match(/([a-z][a-z\d]*)>/iy);
    return found?.[1] ?? this.fail("a group's name must be a letter, then letters or digits");
  }

  #group(): Node | undefined {
    const outerFlags = this.flags;
    const body = (): Node => {
      const node = this.#choice();
      if (!this.accept(')')) this.fail('a ( is never closed');
      this.flags = outerFlags;
      return node;
    };
    if (!this.accept('?')) return { kind: 'group', index: ++this.#groupCount, body: body() };
    if (this.match(/>/y)) return { kind: 'atomic', body: body() };
    const look = this.match(/(<?)([=!])/y);
    if (look) {
      const isBehind = look[1] === '<';
      const inner = isBehind ? this.#bounded(body()) : body();
      return { kind: 'look', body: inner, isBehind, isNegated: look[2] === '!' };
    }
    if (this.match(/</y)) {
      const name = this.#name();
      if (this.#groupNames.has(name)) this.fail(`two groups are named ${name}`);
      this.#groupNames.set(name, ++this.#groupCount);
      return { kind: 'group', index: this.#groupCount, body: body() };
    }
    this.#setFlags();
    if (this.accept(')')) return undefined;
    if (!this.accept(':')) this.fail('(? is followed by no flag or kind of group that Java has');
    return sequence(body());
  }

  #setFlags(): void {
    const [, on, off = ''] = this.match(/([idmsuxUc]*)(?:-([idmsuxUc]*))?/y) as string[];
    if (on.includes('c')) this.lacks('the flag (?c)');
    const flags = new Set([...this.flags, ...on.replace('U', 'Uu')]);
    for (const flag of off.replace('U', 'Uu')) flags.delete(flag);
    this.flags = flags;
  }

  /** Java must know how far to look behind. It bears an open repeat only among plain characters. */
  #bounded(body: Node): Node {
    const varies = (node: Node): boolean => lengthOf(node).min !== lengthOf(node).max;
    const branches = (node: Node): boolean =>
      nodesOf(node).some((part) => part.kind === 'choice' || varies(part));
    const nodes = nodesOf(body);
    const repeats = nodes.filter((node) => node.kind === 'repeat');
    const hasLoop = repeats.some((node) => node.max > 1 && branches(node.body));
    const isBorne =
      repeats.length === 1 &&
      repeats[0].body.kind === 'char' &&
      !repeats[0].isLazy &&
      !this.#hasPair &&
      !nodes.some(({ kind }) => kind === 'reference' || kind === 'choice' || kind === 'atomic');
    if (hasLoop || (lengthOf(body).max === Infinity && !isBorne))
      this.lacks('a look-behind with no clear greatest length');
    return body;
  }

  #counts(): { min: number; max: number } | undefined {
    if (this.accept('?')) return { min: 0, max: 1 };
    if (this.accept('*')) return { min: 0, max: Infinity };
    if (this.accept('+')) return { min: 1, max: Infinity };
    if (!this.accept('{')) return undefined;
    const [, least, most = least] =
      this.match(this.flags.has('x') ? /(\d+)\s*(?:,\s*(\d*)\s*)?\}/y : /(\d+)(?:,(\d*))?\}/y) ??
      this.fail('{ must start a count, such as {2} or {2,5}');
    const min = Number(least);
    const max = most === '' ? Infinity : Number(most);
    if (max < min || Math.max(min, Number(most)) > MOST_REPEATS)
      this.fail(`nothing can be repeated {${least},${most}} times`);
    return { min, max };
  }

  #repeated(atom: Node): Node {
    const counts = this.#counts();
    if (!counts) return atom;
    const body = atom === LINE_BREAK ? WHOLE_LINE_BREAK : atom;
    if (!this.accept('+')) return { kind: 'repeat', body, ...counts, isLazy: this.accept('?') };
    // A possessive repeat gives nothing back, from one turn or from all.
    const turn: Node = body.kind === 'char' ? body : { kind: 'atomic', body };
    return { kind: 'atomic', body: { kind: 'repeat', body: turn, ...counts, isLazy: false } };
  }
}

export function parsePattern(pattern: string): Pattern {
  return new Parser(pattern).parse();
}
