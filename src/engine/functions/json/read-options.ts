import type { Expr } from '../../expressions/expr.ts';
import { DATE_OPTIONS } from '../text-formats/values.ts';
import { MODE_OPTIONS } from '../text-formats/malformed.ts';
import { Options } from '../text-formats/options.ts';
import type { Liberties } from './reader.ts';

const DEFAULT_LIBERTIES: Required<Liberties> = {
  allowBackslashEscapingAnyCharacter: false,
  allowComments: false,
  allowNonNumericNumbers: true,
  allowNumericLeadingZeros: false,
  allowSingleQuotes: true,
  allowUnquotedControlChars: false,
  allowUnquotedFieldNames: false,
};

/** A text may always have several lines, so `multiLine` holds either way. */
const OTHER_OPTIONS = [
  'dropFieldIfAllNull',
  'inferTimestamp',
  'multiLine',
  'prefersDecimal',
  'primitivesAsString',
] as const;

type Name =
  keyof Liberties | (typeof OTHER_OPTIONS | typeof DATE_OPTIONS | typeof MODE_OPTIONS)[number];

/** `from_json` and `schema_of_json` take the same, so that one map serves both. */
export type ReadOptions = Options<Name>;

function libertyNames(): (keyof Liberties)[] {
  return Object.keys(DEFAULT_LIBERTIES) as (keyof Liberties)[];
}

export function readOptionsOf(arg: Expr | undefined): ReadOptions {
  return new Options(arg, [...libertyNames(), ...DATE_OPTIONS, ...MODE_OPTIONS, ...OTHER_OPTIONS]);
}

export function libertiesOf(options: ReadOptions): Liberties {
  return Object.fromEntries(
    libertyNames().map((name) => [name, options.flag(name, DEFAULT_LIBERTIES[name])]),
  );
}
