import { PercikError } from '../common/errors.ts';
import type { Extras } from '../engine/runtime/extras/extras.ts';

export function notFetched(name: keyof Extras): PercikError {
  const what = name === 'late' ? "Percik's rarer functions" : `The ${name} library`;
  return new PercikError(
    'UNSUPPORTED_ENVIRONMENT',
    `${what} could not be fetched. Check the connection, and reload the page.`,
  );
}
