// Whether the words of reviews go with a column, as they do with the true rating.
const WORD = /[\p{L}\p{M}]+/gu;
/** A word in fewer rows, or missing from fewer, gives no reliable count. */
const LEAST_ROWS = 5;
/** Words that have nothing to do with a column give about 1. */
const LEAST_MEAN_CHI_SQUARE = 3;

/** Parts the rows in two: the higher numbers from the lower, or one label from the others. */
function sidesOf(cells: readonly string[]): boolean[] {
  const numbers = cells.map((cell) => parseFloat(cell));
  if (numbers.some(Number.isNaN)) return cells.map((cell) => cell === cells[0]);
  const mean = numbers.reduce((sum, value) => sum + value, 0) / numbers.length;
  return numbers.map((value) => value > mean);
}

/** `texts` and `cells` are of the same rows. */
export function wordsGoWith(texts: readonly string[], cells: readonly string[]): boolean {
  const rows = [...cells.keys()].filter((row) => cells[row].trim());
  const sides = sidesOf(rows.map((row) => cells[row]));
  const counts = new Map<string, { all: number; high: number }>();
  for (const [i, row] of rows.entries()) {
    for (const word of new Set(texts[row].toLowerCase().match(WORD))) {
      const { all = 0, high = 0 } = counts.get(word) ?? {};
      counts.set(word, { all: all + 1, high: high + Number(sides[i]) });
    }
  }
  const share = sides.filter(Boolean).length / rows.length;
  const chiSquares = [...counts.values()]
    .filter(({ all }) => Math.min(all, rows.length - all) >= LEAST_ROWS)
    .map(({ all, high }) => {
      const variance = all * share * (1 - share) * (1 - all / rows.length);
      return (high - all * share) ** 2 / variance;
    });
  const total = chiSquares.reduce((sum, value) => sum + value, 0);
  return total / chiSquares.length > LEAST_MEAN_CHI_SQUARE;
}
