import { distance } from 'fastest-levenshtein';

const LISTED = 12;

/** A sentence that offers the candidate nearest to a mistyped name, if one is near. */
export function suggestNearest(name: string, candidates: readonly string[]): string | undefined {
  const distances = candidates.map((other) => distance(name.toLowerCase(), other.toLowerCase()));
  const least = distances.reduce((a, b) => Math.min(a, b), Infinity);
  if (least > Math.max(1, name.length / 2)) return undefined;
  return `Did you mean "${candidates[distances.indexOf(least)]}"?`;
}

/** Like `suggestNearest`, but lists some of the candidates where none is near. */
export function suggest(name: string, candidates: readonly string[]): string {
  if (candidates.length === 0) return 'There are none to choose from.';
  const nearest = suggestNearest(name, candidates);
  if (nearest) return nearest;
  const listed = candidates.slice(0, LISTED).map((other) => `"${other}"`);
  const more = candidates.length > LISTED ? ` and ${candidates.length - LISTED} more` : '';
  return `Choose from ${listed.join(', ')}${more}.`;
}
