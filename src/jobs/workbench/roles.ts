// Which column plays which part, guessed from its name and its values.
import { wordsOf } from '../columns.ts';
import type { ColumnProfile } from './profile.ts';

/** A part that one column plays. */
export interface Role {
  readonly name: string;
  readonly label: string;
  /** What to call it in a sentence. */
  readonly noun: string;
  readonly isOptional?: boolean;
  /** Whether the user may choose the column. */
  fits(column: ColumnProfile): boolean;
  /** Whether its values are such as the part usually has. */
  suits(column: ColumnProfile): boolean;
  /** Names that leave no doubt, the likeliest first, in lower case and without spaces. */
  readonly names: readonly RegExp[];
  /** For when no name tells: the likeliest of some columns that suit, and why it may be wrong. */
  guess(columns: readonly ColumnProfile[]): Guess | undefined;
}

export interface Guess {
  readonly column: string;
  readonly doubt?: string;
}

export function isNamed({ name }: ColumnProfile, pattern: RegExp): boolean {
  return pattern.test(wordsOf(name).replaceAll(' ', ''));
}

/** By role. Clear names go first, so that no vaguer guess takes their columns. */
export function guessRoles(
  roles: readonly Role[],
  columns: readonly ColumnProfile[],
  wanted: Readonly<Record<string, string>> = {},
): Map<string, Guess> {
  const guesses = new Map<string, Guess>();
  const isFree = ({ name }: ColumnProfile): boolean =>
    [...guesses.values()].every(({ column }) => column !== name);
  const fitting = (role: Role): ColumnProfile[] => columns.filter(isFree).filter(role.fits);

  const asWanted = (role: Role): Guess | undefined => {
    const column = wanted[role.name];
    const isAllowed =
      column === ''
        ? role.isOptional
        : columns.some((each) => each.name === column && role.fits(each));
    return isAllowed ? { column } : undefined;
  };
  const byName = (role: Role): Guess | undefined => {
    const suited = fitting(role).filter(role.suits);
    const [named] = role.names.flatMap((name) => suited.filter((each) => isNamed(each, name)));
    return named && { column: named.name };
  };
  const byValues = (role: Role): Guess | undefined => {
    const suited = fitting(role).filter(role.suits);
    return suited.length > 0 ? role.guess(suited) : undefined;
  };
  const byNameAlone = (role: Role): Guess | undefined => {
    const named = fitting(role).find((each) => role.names.some((name) => isNamed(each, name)));
    if (!named || role.isOptional) return undefined;
    const doubt = `"${named.name}" was taken as the ${role.noun} for its name, but its values are unusual for that.`;
    return { column: named.name, doubt };
  };

  for (const way of [asWanted, byName, byNameAlone, byValues]) {
    for (const role of roles) {
      const guess = guesses.has(role.name) ? undefined : way(role);
      if (guess) guesses.set(role.name, guess);
    }
  }
  return guesses;
}

const MOST_CLASSES = 100;
export const FEW_CLASSES = 20;
const CLASS_HINT =
  /label|class|target|species|status|churn|surviv|default|fraud|result|outcome|kelas|kategori|jenis|hasil|lulus|keputusan/;

function likeliestClass(columns: readonly ColumnProfile[]): ColumnProfile {
  const few = columns.filter(({ distinct }) => distinct <= FEW_CLASSES);
  // A table's answer usually comes last. Numbers with many values are more likely measurements.
  return (
    columns.findLast((column) => isNamed(column, CLASS_HINT)) ??
    few.findLast(({ kind, distinct }) => kind !== 'number' || distinct === 2) ??
    few.at(-1) ??
    columns[columns.length - 1]
  );
}

/** A column with few different values. */
export const CLASS: Omit<Role, 'name' | 'label'> = {
  noun: 'label',
  fits: ({ kind, distinct }) =>
    ['text', 'number', 'boolean'].includes(kind) && distinct > 0 && distinct <= MOST_CLASSES,
  suits: ({ distinct, present }) => distinct > 1 && distinct <= Math.max(2, present / 2),
  names: [/^(label|target|y|outcome|churn|survived|diagnosis|species|spesies)$/],
  guess(columns) {
    const chosen = likeliestClass(columns);
    const { name } = chosen;
    const rivals = columns.filter(
      (other) => other.name !== name && (other.kind !== 'number' || other.distinct === 2),
    );
    const isClassLike =
      chosen.kind !== 'number' || chosen.distinct === 2 || isNamed(chosen, CLASS_HINT);
    if (rivals.length === 0 && isClassLike) return { column: name };
    const why =
      rivals.length > 0 ? `"${rivals[0].name}" could be the label too` : 'they may be measurements';
    return {
      column: name,
      doubt: `"${name}" was taken as the label because it has few different values, but ${why}.`,
    };
  },
};
