import { invalidArgument } from '../../common/arguments.ts';
import { PercikError } from '../../common/errors.ts';
import { Column, columnSyntax } from '../dataframe/column.ts';
import type { ColumnOrName } from '../dataframe/column.ts';
import { register } from '../expressions/definitions.ts';
import { byRowWith } from '../expressions/evaluators.ts';
import { parseType } from '../parse-type.ts';
import type { DataType } from '../types.ts';
import { describeJs, fromJs } from '../values/from-js.ts';
import { toJs } from '../values/to-js.ts';
import type { Value } from '../values/value.ts';

interface Udf {
  readonly name: string;
  readonly source: string;
  readonly type: DataType;
}

/** A worker has globals of these names, which would stand in for an outer variable in silence. */
const LOOKALIKES =
  'name, origin, location, self, close, fonts, caches, scheduler, performance, navigator';

function compile({ name, source }: Udf): (...inputs: unknown[]) => unknown {
  // Declared but never reached, each of them throws when it is read.
  const build = (body: string): never =>
    // eslint-disable-next-line no-new-func -- running the user's code is the purpose
    new Function(`"use strict"; return ${body}; let ${LOOKALIKES};`)() as never;
  try {
    return /^(async\s+)?(?!function\b|async\b)\w+\s*\(/.test(source)
      ? build(`Object.values({${source}\n})[0]`)
      : build(`(${source}\n)`);
  } catch (error) {
    throw new PercikError(
      'UDF_FAILED',
      `The function ${name} could not be rebuilt on an executor (${String(error)}). Give a plain function. ` +
        `A page with a Content Security Policy must allow 'unsafe-eval' for this.`,
    );
  }
}

function failure(name: string, inputs: readonly unknown[], error: unknown): PercikError {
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
        `Define that inside the function, or pass it as a column with F.lit.`,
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

register({
  name: 'udf',
  params: ['...cols? any'],
  returns: (_, udf) => (udf as Udf).type,
  nullable: true,
  format: (args, udf) => `${(udf as Udf).name}(${args.join(', ')})`,
  evaluate: byRowWith(
    ({ args, data, type }) => {
      const [run, readers, convert] = [
        compile(data as Udf),
        args.map((arg) => toJs(arg.type)),
        fromJs(type, 'Its result'),
      ];
      return (...values: Value[]) => {
        const inputs = values.map((value, i) => readers[i](value));
        try {
          const result = run(...inputs);
          return convert(
            type === 'string' && ['number', 'boolean', 'bigint'].includes(typeof result)
              ? String(result)
              : result,
          );
        } catch (error) {
          throw failure((data as Udf).name, inputs, error);
        }
      };
    },
    { takesNulls: true },
  ),
});

/**
 * Makes a column function of a JavaScript one, which must be self-contained and give the same result
 * for the same input. It gets values as `collect` gives them.
 */
export function udf(
  compute: (...inputs: never[]) => unknown,
  returnType = 'string',
): (...columns: ColumnOrName[]) => Column {
  const source = String(compute);
  if (typeof compute !== 'function' || /\[native code\]\s*\}$|^async\b/.test(source)) {
    throw invalidArgument(
      'F.udf needs the text of a function that is not async, built in or bound. Write it out, as in (x) => Math.sqrt(x).',
    );
  }
  const data: Udf = { name: compute.name || 'udf', source, type: parseType(returnType) };
  return (...columns) =>
    new Column({ kind: 'call', name: 'udf', args: columns.map(columnSyntax), data });
}
