import type { Hint } from './ast.ts';

const HINT_COMMENT = /\/\*\+([^]*?)\*\//g;
const HINT = /(\w+)\s*(?:\(([^)]*)\))?/g;

/** The hints in the comments that follow the word SELECT. */
export function hintsIn(comments: string): Hint[] {
  return [...comments.toLowerCase().matchAll(HINT_COMMENT)]
    .flatMap(([, text]) => [...text.matchAll(HINT)])
    .map(([, name, args]) => ({
      name,
      args: args?.trim() ? args.split(',').map((arg) => arg.trim()) : [],
    }));
}
