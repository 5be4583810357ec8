// What users get as `functions`. Loading it also registers every function and operator.
import './arithmetic.ts';
import './cast.ts';
import './comparison.ts';
import './get-item.ts';
import './logic.ts';

export * from './aggregates/counts.ts';
export * from './aggregates/moments.ts';
export * from './aggregates/picks.ts';
export * from './aggregates/quantiles.ts';
export * from './aggregates/sums.ts';
export * from './basics.ts';
export * from './conditions.ts';
export * from './math.ts';
export * from './rounding.ts';
export * from './strings.ts';
