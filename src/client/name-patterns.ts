import { invalidArgument } from '../common/arguments.ts';
import { describeJs } from '../engine/types/values/from-js.ts';
import { globMatcher } from '../storage/paths.ts';

/** Tests names against a pattern of SHOW, in which `*` is any text and `|` parts choices. */
export function matcher(pattern?: string): (name: string) => boolean {
  if (pattern == null) return () => true;
  if (typeof pattern !== 'string')
    throw invalidArgument(`A pattern cannot be ${describeJs(pattern)}. Give one such as "sales*".`);
  const choices = pattern
    .toLowerCase()
    .split('|')
    .map((choice) => globMatcher(choice.trim().replaceAll('.*', '*')));
  return (name) => choices.some((matches) => matches(name.toLowerCase()));
}
