import { PercikError } from '../common/errors.ts';

/** Python waits for the cluster by WebAssembly's stack switching, which is also called JSPI. */
export function canRunPython(): boolean {
  return 'Suspending' in WebAssembly;
}

export function pythonUnsupported(): PercikError {
  return new PercikError(
    'UNSUPPORTED_ENVIRONMENT',
    'This browser cannot run Python, because it lacks a WebAssembly feature called stack switching. ' +
      'Open the page in a recent Chrome, Edge or Firefox. SQL, TypeScript and the jobs work here as usual.',
  );
}
