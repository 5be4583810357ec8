import { PercikError } from './errors.ts';
import { suggest } from './suggest.ts';

export function invalidArgument(message: string): PercikError {
  return new PercikError('INVALID_ARGUMENT', message);
}

export function checkWhole(
  name: string,
  value: unknown,
  least: number,
  most = Number.MAX_SAFE_INTEGER,
): number {
  if (typeof value === 'number' && Number.isInteger(value) && value >= least && value <= most) {
    return value;
  }
  const range =
    most === Number.MAX_SAFE_INTEGER ? `of ${least} or more` : `from ${least} to ${most}`;
  const shown = typeof value === 'string' ? `"${value}"` : String(value);
  throw invalidArgument(`${name} cannot be ${shown}. Give a whole number ${range}.`);
}

/** PySpark code often writes 0 and 1 for a flag. */
export function checkFlag(name: string, value: unknown): boolean {
  if (typeof value === 'boolean' || value === 0 || value === 1) return Boolean(value);
  const shown = typeof value === 'string' ? `"${value}"` : String(value);
  throw invalidArgument(`${name} cannot be ${shown}. Give true or false.`);
}

/** Refuses a mistyped option, which would otherwise be ignored in silence. */
export function checkOptions(owner: string, options: unknown, known: readonly string[]): void {
  if (typeof options !== 'object' || options === null || Array.isArray(options)) {
    throw invalidArgument(
      `${owner} takes its options as one object, but got ${String(options)}. ` +
        `Write them as { ${known[0]}: … }.`,
    );
  }
  const unknown = Object.keys(options).find((key) => !known.includes(key));
  if (unknown !== undefined) {
    throw invalidArgument(`${owner} has no option "${unknown}". ${suggest(unknown, known)}`);
  }
}
