import { invalidArgument } from '../../../common/arguments.ts';
import { castTo } from '../../expressions/coerce.ts';
import { literal, newField, refTo } from '../../expressions/expr.ts';
import type { Expr, Field } from '../../expressions/expr.ts';
import { makeCall } from '../../expressions/make-call.ts';
import type { Plan } from '../plan.ts';
import { isNumeric } from '../../types/data-type.ts';
import { aggregateNamed } from './aggregate.ts';

export const DESCRIBED = ['count', 'mean', 'stddev', 'min', 'max'];
export const SUMMARIZED = ['count', 'mean', 'stddev', 'min', '25%', '50%', '75%', 'max'];

const TEXT = { type: 'string', nullable: true } as const;

function statisticOf(statistic: string, field: Field): Expr {
  const own = refTo(field);
  if (['count', 'min', 'max'].includes(statistic)) return makeCall(statistic, [own]);
  // Text that is no number is left out, in ANSI mode too.
  const number = field.type === 'string' ? makeCall('try_cast', [own], 'double') : own;
  if (statistic === 'mean' || statistic === 'stddev') return makeCall(statistic, [number]);
  const share = /^[\d.]+%$/.test(statistic) ? parseFloat(statistic) / 100 : NaN;
  if (share <= 1) return makeCall('percentile_approx', [number, literal(share, 'double')]);
  throw invalidArgument(
    `There is no statistic "${statistic}". Give count, mean, stddev, min, max, or a percentile such as "25%".`,
  );
}

/** A row for each statistic, as text, over the numeric and text columns among `fields`. */
export function summarize(
  input: Plan,
  fields: readonly Field[],
  statistics: readonly string[],
): Plan {
  const described = fields.filter(({ type }) => isNumeric(type) || type === 'string');
  const cells = statistics.map((statistic) =>
    described.map((field) => ({
      expr: castTo(statisticOf(statistic, field), 'string'),
      field: newField(`${statistic}(${field.name})`, TEXT),
    })),
  );
  return {
    kind: 'expand',
    input: aggregateNamed(input, [], cells.flat()),
    summary: { statistics, fields: described },
    rows: cells.map((row, i) => [
      literal(statistics[i], 'string'),
      ...row.map(({ field }) => refTo(field)),
    ]),
    output: ['summary', ...described.map(({ name }) => name)].map((name) => newField(name, TEXT)),
  };
}
