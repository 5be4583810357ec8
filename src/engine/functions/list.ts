import type { Definition } from '../expressions/definitions.ts';
import { COLLECTION_FUNCTIONS } from './aggregates/collections.ts';
import { COUNT_FUNCTIONS } from './aggregates/counts.ts';
import { MOMENT_FUNCTIONS } from './aggregates/moments.ts';
import { PICK_FUNCTIONS } from './aggregates/picks.ts';
import { QUANTILE_FUNCTIONS } from './aggregates/quantiles.ts';
import { SUM_FUNCTIONS } from './aggregates/sums.ts';
import { ARITHMETIC_FUNCTIONS } from './arithmetic.ts';
import { ARRAY_FUNCTIONS } from './arrays.ts';
import { BASICS_FUNCTIONS } from './basics.ts';
import { CAST_FUNCTIONS } from './cast.ts';
import { COMPARISON_FUNCTIONS } from './comparison.ts';
import { CONDITION_FUNCTIONS } from './conditions.ts';
import { DATE_FIELD_FUNCTIONS } from './date-fields.ts';
import { DATE_FUNCTIONS } from './dates.ts';
import { FORMATTING_FUNCTIONS } from './formatting.ts';
import { GENERATOR_FUNCTIONS } from './generators.ts';
import { ITEM_FUNCTIONS } from './get-item.ts';
import { GROUPING_FUNCTIONS } from './grouping.ts';
import { inTurn } from './in-turn.ts';
import { EACH_ITEM_FUNCTIONS } from './lambdas/each-item.ts';
import { REDUCE_FUNCTIONS } from './lambdas/reduce.ts';
import { LOGIC_FUNCTIONS } from './logic.ts';
import { MAP_FUNCTIONS } from './maps.ts';
import { MATH_FUNCTIONS } from './math.ts';
import { PATTERN_FUNCTIONS } from './patterns.ts';
import { POSITIONAL_FUNCTIONS } from './positional.ts';
import { ROUNDING_FUNCTIONS } from './rounding.ts';
import { STRING_FUNCTIONS } from './strings.ts';
import { UDF_FUNCTIONS } from './udf.ts';
import { WINDOW_FUNCTIONS } from './windows.ts';

/** Every built-in function and operator. Each file lists its own, at its end. */
export const FUNCTIONS: readonly Definition[] = [
  ...ARITHMETIC_FUNCTIONS,
  ...ARRAY_FUNCTIONS,
  ...BASICS_FUNCTIONS,
  ...CAST_FUNCTIONS,
  ...COLLECTION_FUNCTIONS,
  ...COMPARISON_FUNCTIONS,
  ...CONDITION_FUNCTIONS,
  ...COUNT_FUNCTIONS,
  ...DATE_FIELD_FUNCTIONS,
  ...DATE_FUNCTIONS,
  ...EACH_ITEM_FUNCTIONS,
  ...FORMATTING_FUNCTIONS,
  ...GROUPING_FUNCTIONS,
  ...GENERATOR_FUNCTIONS,
  ...ITEM_FUNCTIONS,
  ...LOGIC_FUNCTIONS,
  ...MAP_FUNCTIONS,
  ...MATH_FUNCTIONS,
  ...MOMENT_FUNCTIONS,
  ...PATTERN_FUNCTIONS,
  ...PICK_FUNCTIONS,
  ...POSITIONAL_FUNCTIONS,
  ...QUANTILE_FUNCTIONS,
  ...REDUCE_FUNCTIONS,
  ...ROUNDING_FUNCTIONS,
  ...STRING_FUNCTIONS,
  ...SUM_FUNCTIONS,
  ...UDF_FUNCTIONS,
  ...WINDOW_FUNCTIONS,
  inTurn,
];
