import type { Definition } from '../expressions/definitions.ts';
import { FOLD_FUNCTIONS } from './aggregates/folds.ts';
import { ORDERED_FUNCTIONS } from './aggregates/ordered.ts';
import { REGRESSION_FUNCTIONS } from './aggregates/regression.ts';
import { SHAPE_FUNCTIONS } from './aggregates/shape.ts';
import { PYTHON_FUNCTIONS } from './python-udf.ts';
import { SESSION_FUNCTIONS } from './session.ts';
import { LACKING_FUNCTIONS } from './lacking/family.ts';
import { CHECK_FUNCTIONS } from './checks.ts';
import { TO_NUMBER_FUNCTIONS } from './numbers/to-number.ts';
import { RANDOM_FUNCTIONS } from './numbers/random.ts';
import { TRY_ARITHMETIC_FUNCTIONS } from './numbers/try-arithmetic.ts';
import { RARE_MATH_FUNCTIONS } from './numbers/rare-math.ts';
import { ROW_HASH_FUNCTIONS } from './hashes/row-hash.ts';
import { XXHASH_FUNCTIONS } from './hashes/xxhash.ts';
import { DIGEST_FUNCTIONS } from './hashes/digests.ts';
import { URL_FUNCTIONS } from './text/urls.ts';
import { ENCODING_FUNCTIONS } from './text/encodings.ts';
import { CHARSET_FUNCTIONS } from './text/charsets.ts';
import { SENTENCE_FUNCTIONS } from './text/sentences.ts';
import { LIKENESS_FUNCTIONS } from './text/likeness.ts';
import { REGEXP_FUNCTIONS } from './text/regexps.ts';
import { PIECE_FUNCTIONS } from './text/pieces.ts';
import { ARRAY_EDIT_FUNCTIONS } from './collections/arrays.ts';
import { MAP_PART_FUNCTIONS } from './collections/maps.ts';
import { ARRAY_ORDER_FUNCTIONS } from './collections/ordering.ts';
import { STRUCT_FUNCTIONS } from './collections/structs.ts';
import { FROM_CSV_FUNCTIONS } from './csv/from-csv.ts';
import { TO_CSV_FUNCTIONS } from './csv/to-csv.ts';
import { JSON_EXTRACT_FUNCTIONS } from './json/extract.ts';
import { FROM_JSON_FUNCTIONS } from './json/from-json.ts';
import { JSON_SCHEMA_FUNCTIONS } from './json/schema-of-json.ts';
import { TO_JSON_FUNCTIONS } from './json/to-json.ts';
import { EACH_ENTRY_FUNCTIONS } from './lambdas/each-entry.ts';
import { BIT_FUNCTIONS } from './numbers/bits.ts';
import { CALENDAR_INTERVAL_FUNCTIONS } from './time/calendar-intervals.ts';
import { MOVING_FUNCTIONS } from './time/moving.ts';
import { SPAN_ARITHMETIC_FUNCTIONS } from './time/span-arithmetic.ts';
import { TIME_OVERLOADS } from './time/overloads.ts';
import { TIME_SEQUENCE_FUNCTIONS } from './time/sequence.ts';
import { EPOCH_FUNCTIONS } from './time/epoch.ts';
import { TIME_FIELD_FUNCTIONS } from './time/fields.ts';
import { TIME_MAKING_FUNCTIONS } from './time/making.ts';
import { TIME_UNIT_FUNCTIONS } from './time/units.ts';
import { TIME_WINDOW_FUNCTIONS } from './time/windows.ts';
import { ZONE_FUNCTIONS } from './time/zones.ts';

/** The rarer families, which load on first use. Nothing that loads at the start may import their files. */
export const LATE_FUNCTIONS: readonly Definition[] = [
  // One family on each line.
  ...FOLD_FUNCTIONS,
  ...ORDERED_FUNCTIONS,
  ...REGRESSION_FUNCTIONS,
  ...SHAPE_FUNCTIONS,
  ...ARRAY_EDIT_FUNCTIONS,
  ...ARRAY_ORDER_FUNCTIONS,
  ...EACH_ENTRY_FUNCTIONS,
  ...FROM_CSV_FUNCTIONS,
  ...FROM_JSON_FUNCTIONS,
  ...JSON_EXTRACT_FUNCTIONS,
  ...JSON_SCHEMA_FUNCTIONS,
  ...TO_CSV_FUNCTIONS,
  ...TO_JSON_FUNCTIONS,
  ...MAP_PART_FUNCTIONS,
  ...STRUCT_FUNCTIONS,
  ...BIT_FUNCTIONS,
  ...CALENDAR_INTERVAL_FUNCTIONS,
  ...MOVING_FUNCTIONS,
  ...SPAN_ARITHMETIC_FUNCTIONS,
  ...TIME_OVERLOADS,
  ...TIME_SEQUENCE_FUNCTIONS,
  ...PIECE_FUNCTIONS,
  ...REGEXP_FUNCTIONS,
  ...LIKENESS_FUNCTIONS,
  ...SENTENCE_FUNCTIONS,
  ...CHARSET_FUNCTIONS,
  ...ENCODING_FUNCTIONS,
  ...URL_FUNCTIONS,
  ...DIGEST_FUNCTIONS,
  ...XXHASH_FUNCTIONS,
  ...ROW_HASH_FUNCTIONS,
  ...RARE_MATH_FUNCTIONS,
  ...TRY_ARITHMETIC_FUNCTIONS,
  ...RANDOM_FUNCTIONS,
  ...TO_NUMBER_FUNCTIONS,
  ...CHECK_FUNCTIONS,
  ...EPOCH_FUNCTIONS,
  ...TIME_FIELD_FUNCTIONS,
  ...TIME_MAKING_FUNCTIONS,
  ...TIME_UNIT_FUNCTIONS,
  ...TIME_WINDOW_FUNCTIONS,
  ...ZONE_FUNCTIONS,
  ...PYTHON_FUNCTIONS,
  ...SESSION_FUNCTIONS,
  ...LACKING_FUNCTIONS,
];
