import { PercikError } from '../../common/errors.ts';
import type { DataType } from '../types/data-type.ts';

export const ANSI_CURE = 'or set spark.sql.ansi.enabled to false';

export function overflow(what: string, type: DataType): PercikError {
  return new PercikError(
    'ARITHMETIC_OVERFLOW',
    `${what} is too large for ${type}. Cast to a wider type first, ${ANSI_CURE}.`,
  );
}

export function noSuchTime(fields: readonly number[]): PercikError {
  return new PercikError(
    'INVALID_ARGUMENT',
    `No date or time has the fields ${fields.join(', ')}. Filter such rows out, ${ANSI_CURE} to get null for them.`,
  );
}

export function divisionByZero(): PercikError {
  return new PercikError(
    'DIVIDE_BY_ZERO',
    `A row divides by zero. Filter such rows out, guard with F.when, ${ANSI_CURE}.`,
  );
}
