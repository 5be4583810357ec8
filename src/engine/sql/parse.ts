import { invalidArgument } from '../../common/arguments.ts';
import { replaceSyntax } from '../expressions/syntax.ts';
import type { Syntax } from '../expressions/syntax.ts';
import { describeJs } from '../types/values/from-js.ts';
import { SUBQUERY } from './ast.ts';
import type { Query } from './ast.ts';
import { takeItem } from './parse-expression.ts';
import { takeQuery } from './parse-query.ts';
import { SessionNames } from '../expressions/session-names.ts';
import { Tokens } from './tokens.ts';
import type { Bindings } from './tokens.ts';

const LONGEST_TEXT = 1_000_000;

export function checkedSql(text: string): string {
  if (typeof text === 'string' && text.length <= LONGEST_TEXT) return text;
  throw invalidArgument(
    `SQL must be a string of at most a million characters, but got ${describeJs(text)}.`,
  );
}

export function parseWhole<T>(text: string, take: (tokens: Tokens) => T, bindings?: Bindings): T {
  const tokens = new Tokens(checkedSql(text), bindings);
  const result = take(tokens);
  if (tokens.accept(';') && tokens.peek().kind !== 'end')
    tokens.fail('only one statement can be run at a time');
  return tokens.peek().kind === 'end' ? result : tokens.expected('nothing more');
}

/** One expression, perhaps with an alias. */
export function parseExpression(text: string): Syntax {
  return replaceSyntax(parseWhole(text, takeItem, { names: SessionNames.latest }), (part) => {
    if (part.kind !== 'call' || part.name !== SUBQUERY) return undefined;
    throw invalidArgument(
      'A subquery can be used only in spark.sql. Write the whole query there, or use a join.',
    );
  });
}

export function parseQuery(text: string, bindings?: Bindings): Query {
  return parseWhole(text, takeQuery, bindings);
}
