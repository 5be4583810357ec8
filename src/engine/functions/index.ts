// What users get as `functions`. Loading it also registers every function and operator.
import './arithmetic.ts';
import './cast.ts';
import './comparison.ts';
import './get-item.ts';
import './logic.ts';

export * from './aggregates/collections.ts';
export * from './aggregates/counts.ts';
export * from './aggregates/moments.ts';
export * from './aggregates/picks.ts';
export * from './aggregates/quantiles.ts';
export * from './aggregates/sums.ts';
export * from './arrays.ts';
export * from './basics.ts';
export * from './conditions.ts';
export * from './date-fields.ts';
export * from './dates.ts';
export * from './formatting.ts';
export * from './math.ts';
export * from './patterns.ts';
export * from './positional.ts';
export * from './rounding.ts';
export * from './strings.ts';
export * from './udf.ts';
export * from './windows.ts';
