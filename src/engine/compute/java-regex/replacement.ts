import { invalidArgument } from '../../../common/arguments.ts';
import type { Pattern } from './tree.ts';

/** Cuts a replacement into plain text, and the numbers of the groups that `$1` and `${name}` mean. */
export function parseReplacement(
  replacement: string,
  { groupCount, groupNames }: Pattern,
): (string | number)[] {
  const fail = (why: string): never => {
    throw invalidArgument(
      `The replacement "${replacement}" cannot be used (${why}). Write \\$ for a dollar sign, and \\\\ for a backslash.`,
    );
  };
  const tokens = replacement.matchAll(/\\(.)|\$(\d+)|\$\{(\w+)\}|[^\\$]+|./gs);
  return [...tokens].flatMap(([token, escaped, digits, name]) => {
    if (token === '\\') fail('it ends with a backslash');
    if (token === '$') fail('no group follows $');
    if (name) return groupNames.get(name) ?? fail(`no group is named ${name}`);
    if (!digits) return escaped ?? token;
    if (Number(digits[0]) > groupCount) fail(`there is no group ${digits[0]}`);
    // A further digit belongs to the number as long as there is such a group.
    let length = 1;
    while (length < digits.length && Number(digits.slice(0, length + 1)) <= groupCount) length++;
    return [Number(digits.slice(0, length)), digits.slice(length)];
  });
}
