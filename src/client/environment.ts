import { PercikError } from '../common/errors.ts';

/** What Percik cannot do without. */
const NEEDS: Readonly<Record<string, () => unknown>> = {
  'message channels': () => globalThis.MessageChannel,
  'compression streams': () => globalThis.DecompressionStream,
  'the JavaScript of 2023': () => Array.prototype.toSorted,
};

export function checkEnvironment(): void {
  if (typeof Worker === 'undefined') {
    throw new PercikError(
      'UNSUPPORTED_ENVIRONMENT',
      'Percik.start needs a browser, since its cluster is made of Web Workers, and there are none here. ' +
        'With server rendering, call it only in the page. In Node, "percik/score" runs a saved model.',
    );
  }
  const missing = Object.keys(NEEDS).find((name) => !NEEDS[name]());
  if (missing === undefined) return;
  throw new PercikError(
    'UNSUPPORTED_ENVIRONMENT',
    `This browser lacks ${missing}, which Percik needs. Use a current Chrome, Edge or Firefox.`,
  );
}
