// Finds the paths in a statement, so that Python can treat them as it treats every other path.
import { Tokens } from '../../engine/sql/tokens.ts';
import type { Token } from '../../engine/sql/tokens.ts';

/** A statement is its pieces in order. `role` tells how the path, if any, is used and was quoted. */
export interface Piece {
  readonly text: string;
  readonly role?: 'table' | 'source' | 'location';
}

const FORMATS = /^(CSV|JSON|PARQUET|TEXT|LIBSVM)$/;

function tokensOf(statement: string): Token[] {
  const cursor = new Tokens(statement);
  const tokens: Token[] = [];
  while (cursor.peek().kind !== 'end') tokens.push(cursor.take());
  return tokens;
}

function roleOf(tokens: readonly Token[], at: number): Piece['role'] {
  const keyBefore = (places: number): string => tokens[at - places]?.key ?? '';
  if (tokens[at].kind === 'quoted') {
    const isTable = /^(FROM|JOIN)$/.test(keyBefore(3)) && FORMATS.test(keyBefore(2));
    return isTable && keyBefore(1) === '.' ? 'table' : undefined;
  }
  if (tokens[at].kind !== 'string') return undefined;
  if (tokens[0].key === 'LOAD') return keyBefore(1) === 'INPATH' ? 'source' : undefined;
  if (tokens[0].key !== 'CREATE') return undefined;
  const queryAt = tokens.findIndex(({ key }) => key === 'SELECT');
  if (queryAt >= 0 && queryAt < at) return undefined;
  if (keyBefore(1) === 'LOCATION') return 'location';
  const optionAt = keyBefore(1) === '=' ? at - 2 : at - 1;
  const isPath = tokens[optionAt].text.toLowerCase() === 'path';
  if (!isPath || !/^[(,]$/.test(tokens[optionAt - 1].key)) return undefined;
  return queryAt < 0 ? 'source' : 'location';
}

export function cutAtPaths(statement: string): Piece[] {
  const tokens = tokensOf(statement);
  const pieces: Piece[] = [];
  let done = 0;
  tokens.forEach(({ text, start, end }, at) => {
    const role = roleOf(tokens, at);
    if (!role) return;
    pieces.push({ text: statement.slice(done, start) }, { text, role });
    done = end;
  });
  return [...pieces, { text: statement.slice(done) }];
}
