// Lays Python out in lines, much as Black would.
import { builders, printer } from 'prettier/doc';
import { call, member } from './code.ts';
import type { Code, Step } from './code.ts';

const { fill, group, ifBreak, indent, join, line, softline } = builders;
type Doc = builders.Doc;

/** A step's variable, or nothing for one that is written where it is used. */
export type NameOf = (step: Step) => string | undefined;

const WIDTH = 100;
const RANKS = [
  ['or'],
  ['==', '!=', '<', '<=', '>', '>='],
  ['|'],
  ['&'],
  ['+', '-'],
  ['*', '/', '%'],
];
const COMPARISON = 1;

const rankOf = (sign: string): number => RANKS.findIndex((signs) => signs.includes(sign));

function enclosed(open: string, content: Doc, close: string): Doc {
  return group([open, indent([softline, content]), softline, close]);
}

class Layout {
  constructor(private readonly nameOf: NameOf) {}

  statement(given: Code): Doc {
    const { calls, links } = this.#chain(given);
    if (calls < 2) return links;
    return group([ifBreak('('), indent([softline, join(softline, links)]), softline, ifBreak(')')]);
  }

  #resolved(code: Code): Code {
    if (typeof code === 'string') return code;
    if (code.kind === 'step') return this.nameOf(code) ?? this.#resolved(code.code);
    if (code.kind !== 'apply') return code;
    const table = this.#resolved(code.of);
    return typeof table === 'string'
      ? call(code.action, table)
      : call(member(table, 'transform'), code.action);
  }

  /** A line may break before each link. */
  #chain(given: Code): { links: Doc[][]; calls: number } {
    const code = this.#resolved(given);
    if (typeof code === 'string') return { links: [[code]], calls: 0 };
    if (code.kind !== 'call' && code.kind !== 'member' && code.kind !== 'index')
      return { links: [[this.#operand(code, RANKS.length + 1)]], calls: 0 };
    const { links, calls } = this.#chain(code.of);
    const last = links[links.length - 1];
    if (code.kind === 'call') last.push(this.#arguments(code.args));
    else if (code.kind === 'index') last.push('[', this.#doc(code.key), ']');
    else if (calls > 0 && typeof last.at(-1) !== 'string') links.push([`.${code.name}`]);
    else last.push(`.${code.name}`);
    return { links, calls: calls + Number(code.kind === 'call') };
  }

  #arguments(args: readonly Code[]): Doc {
    if (args.length === 0) return ['()'];
    const [first] = args;
    const hugs = args.length === 1 && typeof first !== 'string' && /list|dict/.test(first.kind);
    return hugs ? ['(', this.#doc(first), ')'] : enclosed('(', this.#items(args), ')');
  }

  #items(items: readonly Code[]): Doc {
    const docs = items.map((item) => this.#doc(item));
    if (items.length > 4 && items.every((item) => typeof item === 'string'))
      return fill(docs.flatMap((doc, i) => (i < docs.length - 1 ? [[doc, ','], line] : [doc])));
    return group([join([',', line], docs), items.length > 1 ? ifBreak(',') : '']);
  }

  /** In parentheses if it binds less tightly than `least`. */
  #operand(given: Code, least: number): Doc {
    const code = this.#resolved(given);
    const isLoose =
      typeof code !== 'string' &&
      ((code.kind === 'binary' && rankOf(code.sign) < least) ||
        (code.kind === 'unary' && least > RANKS.length));
    return isLoose ? enclosed('(', this.#doc(code), ')') : this.#doc(code);
  }

  #doc(given: Code): Doc {
    const code = this.#resolved(given);
    if (typeof code === 'string') return code;
    switch (code.kind) {
      case 'list':
        return enclosed('[', this.#items(code.items), ']');
      case 'dict':
        return enclosed('{', this.#items(code.items), '}');
      case 'pieces':
        return group(join(line, code.items as string[]));
      case 'pair':
        return [this.#doc(code.left), code.glue, this.#doc(code.right)];
      case 'unary':
        return [code.sign, this.#operand(code.of, RANKS.length)];
      case 'binary': {
        const rank = rankOf(code.sign);
        // Python would read `a < b == c` as two comparisons.
        const left = this.#operand(code.left, rank + Number(rank === COMPARISON));
        return group([left, line, `${code.sign} `, this.#operand(code.right, rank + 1)]);
      }
      default: {
        const { links, calls } = this.#chain(code);
        return calls > 2 ? group(join(softline, links)) : links;
      }
    }
  }
}

/** `opening` is the left of an assignment, or nothing. */
export function layOut(opening: string, code: Code, nameOf: NameOf): string {
  const doc = [opening, new Layout(nameOf).statement(code)];
  return printer.printDocToString(doc, { printWidth: WIDTH, tabWidth: 4 }).formatted;
}
