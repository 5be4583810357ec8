import { invalidArgument } from '../../common/arguments.ts';
import { PercikError } from '../../common/errors.ts';
import { describeJs } from '../types/values/from-js.ts';

/** A user's function, as text that can cross to an executor. */
export interface UserCode {
  readonly name: string;
  readonly source: string;
}

export type Rebuilt = (...inputs: unknown[]) => unknown;

/** A worker has globals of these names, which would stand in for an outer variable in silence. */
const LOOKALIKES = [
  'name',
  'origin',
  'location',
  'self',
  'close',
  'fonts',
  'caches',
  'scheduler',
  'performance',
  'navigator',
];

/** esbuild's `keepNames` wraps each inner function in a call of this, which only names it. */
const KEEP_NAMES_HELPER = 'const __name = (inner) => inner;';

export function sourceOf(caller: string, code: unknown): string {
  const source = String(code);
  if (typeof code === 'function' && !/\[native code\]\s*\}$|^async\b/.test(source)) return source;
  throw invalidArgument(
    `${caller} needs the text of a function that is not async, built in or bound. Write it out, as in (x) => Math.sqrt(x).`,
  );
}

/** A method's text is no expression by itself. */
function asExpression(source: string): string {
  const isMethod = /^(?!function\b|class\b)\w+\s*\(/.test(source);
  return isMethod ? `Object.values({${source}\n})[0]` : `(${source}\n)`;
}

/**
 * Rebuilds functions that may use `values` and `helpers` by name, as the helpers may too.
 * `outer` holds both.
 */
export function rebuildAll(
  name: string,
  sources: readonly string[],
  values: Readonly<Record<string, unknown>> = {},
  helpers: Readonly<Record<string, string>> = {},
): { functions: Rebuilt[]; outer: Record<string, unknown> } {
  // With no function there is nothing to evaluate, which a page's policy may forbid.
  if (sources.length === 0) return { functions: [], outer: {} };
  const names = [...Object.keys(values), ...Object.keys(helpers)];
  const declared = Object.entries(helpers).map(
    ([own, text]) => `const ${own} = ${asExpression(text)};`,
  );
  // Declared but never reached, each of them throws when it is read.
  const hidden = LOOKALIKES.filter((each) => !names.includes(each)).join();
  const result = `{ functions: [${sources.map(asExpression).join()}], outer: { ${names.join()} } }`;
  const body = `"use strict"; ${KEEP_NAMES_HELPER} ${declared.join('')} return ${result}; let ${hidden};`;
  try {
    // eslint-disable-next-line no-new-func -- running the user's code is the purpose
    return new Function(...Object.keys(values), body)(...Object.values(values)) as never;
  } catch (error) {
    throw new PercikError(
      'UDF_FAILED',
      `The function ${name} could not be rebuilt on an executor (${String(error)}). Give a plain function. ` +
        `A page with a Content Security Policy must allow 'unsafe-eval' for this.`,
    );
  }
}

export function rebuild({ name, source }: UserCode): Rebuilt {
  return rebuildAll(name, [source]).functions[0];
}

/** `howToPass` says how an outer variable of some name can be handed to such a function. */
export function failureOf(
  name: string,
  inputs: readonly unknown[],
  error: unknown,
  howToPass: (variable: string) => string,
): PercikError {
  const call = `${name}(${inputs.map(describeJs).join(', ')})`;
  const outer =
    error instanceof ReferenceError &&
    /(\S+) is not defined|access.* '(.+)'|variable: (\S+)/
      .exec(error.message)
      ?.slice(1)
      .find(Boolean);
  if (outer) {
    return new PercikError(
      'UDF_FAILED',
      `${call} uses "${outer}", which is defined outside it. It runs on the executors, which get only its own text. ` +
        `Define that inside the function, or ${howToPass(outer)}. ` +
        `If you wrote no such name, your bundler did: see "Bundlers" in docs/embedding.md.`,
    );
  }
  const hint = inputs.includes(null)
    ? ' A missing value arrives as null: test for that first.'
    : ' Correct the function, or filter out such rows.';
  return new PercikError(
    'UDF_FAILED',
    `${call} failed: ${error instanceof PercikError ? error.message : `${String(error)}.${hint}`}`,
  );
}
