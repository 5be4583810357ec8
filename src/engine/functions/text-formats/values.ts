// Single values as the JSON and CSV functions read and write them.
import { decimalParts, isDecimal } from '../../types/data-type.ts';
import type { DataType } from '../../types/data-type.ts';
import { MICROS_PER_DAY } from '../../types/values/calendar.ts';
import { caster } from '../../types/values/cast.ts';
import { dateFormatter, dateParser } from '../../types/values/date-patterns.ts';
import { formatJavaDecimal } from '../../types/values/decimal.ts';
import { formatValue } from '../../types/values/format.ts';
import type { Value } from '../../types/values/value.ts';
import type { Options } from './options.ts';

export const DATE_OPTIONS = ['dateFormat', 'timestampFormat'] as const;

type DateOptions = Pick<Options<(typeof DATE_OPTIONS)[number]>, 'text'>;

type TimeType = 'date' | 'timestamp';

const WRITTEN_AS = { date: 'yyyy-MM-dd', timestamp: "yyyy-MM-dd'T'HH:mm:ss.SSSXXX" };

/** Without a pattern, it reads what a cast does. */
export function timeReader(type: TimeType, options: DateOptions): (text: string) => Value {
  const pattern = options.text(`${type}Format`);
  if (pattern === undefined) return caster('string', type, false);
  const parse = dateParser(pattern);
  if (type === 'timestamp') return parse;
  return (text) => {
    const micros = parse(text);
    return micros === null ? null : Math.floor(micros / MICROS_PER_DAY);
  };
}

/** As a cast gives it, but a tiny decimal always has an exponent. */
export function scalarText(value: Value, type: DataType): string {
  if (isDecimal(type)) return formatJavaDecimal(value as bigint, decimalParts(type).scale);
  return formatValue(value, type, 'cast');
}

export function timeWriter(type: TimeType, options: DateOptions): (time: Value) => string {
  const format = dateFormatter(options.text(`${type}Format`) ?? WRITTEN_AS[type]);
  const unit = type === 'date' ? MICROS_PER_DAY : 1;
  return (time) => format((time as number) * unit);
}
