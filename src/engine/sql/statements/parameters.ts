// A parameter's value travels beside its marker, and is never made into text.
import { invalidArgument } from '../../../common/arguments.ts';
import { valueSyntax } from '../../expressions/column.ts';
import { nameParts } from '../../expressions/scope.ts';
import { describeJs, isRecord } from '../../types/values/from-js.ts';
import type { Token } from '../tokens.ts';

/** By name for `:name`, or in order for `?`. */
export type SqlArguments = Readonly<Record<string, unknown>> | readonly unknown[];

function withPositional(tokens: readonly Token[], args: readonly unknown[]): Token[] {
  let next = 0;
  return tokens.map((token) =>
    token.key === '?' && next < args.length
      ? { ...token, value: valueSyntax(args[next++]) }
      : token,
  );
}

function withNamed(tokens: readonly Token[], args: Readonly<Record<string, unknown>>): Token[] {
  return tokens.map((token, i) => {
    const name = token.key === ':' ? tokens[i + 1] : undefined;
    const isGiven = name !== undefined && Object.hasOwn(args, name.text);
    return isGiven ? { ...token, value: valueSyntax(args[name.text]) } : token;
  });
}

/** The name that `IDENTIFIER(…)` gives at this place, and how many tokens that takes. */
function identifierAt(
  tokens: readonly Token[],
  at: number,
): { name: string; length: number } | undefined {
  if (tokens[at].key !== 'IDENTIFIER' || tokens[at + 1]?.key !== '(') return undefined;
  const pieces: string[] = [];
  let next = at + 1;
  do {
    const { kind, key, text, value } = tokens[next + 1] ?? {};
    const piece = kind === 'string' ? text : value?.kind === 'literal' && value.value;
    if (typeof piece !== 'string' || piece === '')
      throw invalidArgument(
        'IDENTIFIER takes a name as text. Give it in quotes, or as a parameter.',
      );
    pieces.push(piece);
    next += key === ':' ? 3 : 2;
  } while (tokens[next]?.key === '||');
  return tokens[next]?.key === ')' ? { name: pieces.join(''), length: next + 1 - at } : undefined;
}

/** Each part becomes a token that is a name, whatever it holds. */
function withIdentifiers(tokens: readonly Token[]): Token[] {
  const result: Token[] = [];
  for (let at = 0; at < tokens.length; at++) {
    const found = identifierAt(tokens, at);
    if (!found) {
      result.push(tokens[at]);
      continue;
    }
    const place = { start: tokens[at].start, end: tokens[at + found.length - 1].end };
    for (const [i, text] of nameParts(found.name).entries()) {
      if (i > 0) result.push({ kind: 'symbol', text: '.', key: '.', ...place });
      result.push({ kind: 'word', text, key: '', ...place });
    }
    at += found.length - 1;
  }
  return result;
}

export function withParameters(tokens: readonly Token[], args: SqlArguments = {}): Token[] {
  if (Array.isArray(args)) return withIdentifiers(withPositional(tokens, args));
  if (isRecord(args)) return withIdentifiers(withNamed(tokens, args as Record<string, unknown>));
  throw invalidArgument(
    `args cannot be ${describeJs(args)}. Give an object for :name, or an array for ?.`,
  );
}
