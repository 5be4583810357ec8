import { checkOptions, invalidArgument } from '../../common/arguments.ts';
import { Column, columnSyntax } from '../expressions/column.ts';
import type { ColumnOrName } from '../expressions/column.ts';
import { byRowWith } from '../expressions/evaluators.ts';
import { parseType } from '../types/parse-type.ts';
import type { TypeLike } from '../types/parse-type.ts';
import type { DataType } from '../types/data-type.ts';
import { fromJs } from '../types/values/from-js.ts';
import { toJs } from '../types/values/to-js.ts';
import type { Value } from '../types/values/value.ts';
import { failureOf, rebuild, sourceOf } from './user-code.ts';
import type { UserCode } from './user-code.ts';
import { family, withData } from './define.ts';

interface Udf extends UserCode {
  readonly type: DataType;
}

const udfDefinition = withData<Udf>({
  name: 'udf',
  params: ['...cols? any'],
  returns: (_, udf) => udf.type,
  nullable: true,
  format: (args, udf) => `${udf.name}(${args.join(', ')})`,
  evaluate: byRowWith(
    ({ args, data, type }) => {
      const [run, readers, convert] = [
        rebuild(data),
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
          throw failureOf(data.name, inputs, error, () => 'pass it as a column with F.lit');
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
  type: TypeLike | { readonly returnType?: TypeLike } = {},
): (...columns: ColumnOrName[]) => Column {
  const isType = (given: unknown): given is TypeLike =>
    typeof given === 'string' || typeof given === 'function' || 'typeName' in Object(given);
  if (!isType(type)) checkOptions('F.udf', type, ['returnType']);
  const returnType = isType(type) ? type : (type.returnType ?? 'string');
  const source = sourceOf('F.udf', compute);
  return callerOf({ name: compute.name || 'udf', source, type: parseType(returnType) });
}

/** What each function that `udf` gave stands for. */
const wrapped = new WeakMap<object, Udf>();

function callerOf(data: Udf): ReturnType<typeof udf> {
  const caller = (...columns: ColumnOrName[]): Column =>
    new Column({ kind: 'call', name: 'udf', args: columns.map(columnSyntax), data });
  wrapped.set(caller, data);
  return caller;
}

/** A UDF under another name, from a plain function or from what `udf` gave. */
export function renamedUdf(
  name: string,
  ...[compute, type]: Parameters<typeof udf>
): ReturnType<typeof udf> {
  if (wrapped.has(compute) && type !== undefined)
    throw invalidArgument('What F.udf gave has its type already. Leave returnType out.');
  const data = wrapped.get(compute) ?? (wrapped.get(udf(compute, type)) as Udf);
  return callerOf({ ...data, name });
}

export const UDF_FUNCTIONS = family(udfDefinition);
