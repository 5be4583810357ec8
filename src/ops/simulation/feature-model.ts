// A Chow–Liu tree: each column is drawn given the one other that tells most about it.
import { pick } from './bins.ts';
import type { Binned, Random } from './bins.ts';

interface Tie {
  /** Less what chance alone would give, so that a column of many bins is not everyone's parent. */
  readonly information: number;
  /** Whether two bins never meet although chance would often pair them, as "no internet" and "has TV". */
  isImpossible(first: number, second: number): boolean;
}

const KINDS = 5;
const OFTEN = 10;
const MOST_DRAWS = 60;

function tieOf(a: Binned, b: Binned): Tie {
  const [rows, width] = [a.codes.length, b.bins.length];
  const joint = new Int32Array(a.bins.length * width);
  for (let row = 0; row < rows; row++) joint[a.codes[row] * width + b.codes[row]]++;
  const byChance = (first: number, second: number): number =>
    (a.bins[first].length * b.bins[second].length) / rows;
  const information = joint.reduce(
    (sum, count, at) =>
      sum + (count && count * Math.log(count / byChance(Math.floor(at / width), at % width))),
    0,
  );
  return {
    information: information - ((a.bins.length - 2) * (width - 2)) / 2,
    isImpossible: (first, second) =>
      joint[first * width + second] === 0 && byChance(first, second) >= OFTEN,
  };
}

/** Each column's bins for `count` new rows. */
export function drawFeatures(
  columns: readonly Binned[],
  label: Binned | undefined,
  count: number,
  random: Random,
): Uint8Array[] {
  // Rows are drawn within kinds, by their label. Otherwise the features that go with it would seldom meet, and it would be harder to predict.
  const kinds = Array.from(columns[0]?.codes ?? [], (_, row) =>
    Math.floor((label?.codes[row] ?? 0) * Math.min(1, KINDS / (label?.bins.length ?? 1))),
  );
  const drawnKinds = Array.from({ length: count }, () => pick(kinds, random));
  const drawn: Uint8Array[] = [];
  // Each waiting column's ties to those that have been drawn, the closest first.
  const waiting = new Map(columns.map((_, i): [number, (Tie & { from: number })[]] => [i, []]));
  const closeness = ([, ties]: readonly [number, readonly Tie[]]): number =>
    ties[0]?.information ?? 0;
  while (waiting.size > 0) {
    const [next, ties] = [...waiting].reduce((best, other) =>
      closeness(other) > closeness(best) ? other : best,
    );
    waiting.delete(next);
    const [{ codes }, parent] = [columns[next], closeness([next, ties]) > 0 ? ties[0].from : -1];
    const given: number[][] = [];
    const cellOf = (kind: number, parentCodes: Uint8Array | undefined, row: number): number =>
      (parentCodes?.[row] ?? 0) * KINDS + kind;
    codes.forEach((code, row) =>
      (given[cellOf(kinds[row], columns[parent]?.codes, row)] ??= []).push(code),
    );
    drawn[next] = Uint8Array.from({ length: count }, (_, row) => {
      for (let draws = 1; ; draws++) {
        const code = pick(
          (draws <= MOST_DRAWS / 2 && given[cellOf(drawnKinds[row], drawn[parent], row)]) || codes,
          random,
        );
        if (
          draws === MOST_DRAWS ||
          !ties.some((tie) => tie.isImpossible(drawn[tie.from][row], code))
        )
          return code;
      }
    });
    for (const [other, own] of waiting) {
      own.push({ ...tieOf(columns[next], columns[other]), from: next });
      own.sort((a, b) => b.information - a.information);
    }
  }
  return drawn;
}
