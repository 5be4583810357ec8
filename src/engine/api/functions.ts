// What users get as `functions`. Loading it also registers every function and operator.
import '../functions/arithmetic.ts';
import '../functions/cast.ts';
import '../functions/comparison.ts';
import '../functions/get-item.ts';
import '../functions/logic.ts';

export * from '../functions/aggregates/collections.ts';
export * from '../functions/aggregates/counts.ts';
export * from '../functions/aggregates/moments.ts';
export * from '../functions/aggregates/picks.ts';
export * from '../functions/aggregates/quantiles.ts';
export * from '../functions/aggregates/sums.ts';
export * from '../functions/arrays.ts';
export * from '../functions/basics.ts';
export * from '../functions/conditions.ts';
export * from '../functions/date-fields.ts';
export * from '../functions/dates.ts';
export * from '../functions/formatting.ts';
export * from '../functions/math.ts';
export * from '../functions/patterns.ts';
export * from '../functions/positional.ts';
export * from '../functions/rounding.ts';
export * from '../functions/strings.ts';
export * from '../functions/udf.ts';
export * from '../functions/windows.ts';
export * from '../sql/expr.ts';
