// What becomes of a text that does not fit its schema.
import { invalidArgument } from '../../../common/arguments.ts';
import { PercikError } from '../../../common/errors.ts';
import { ArgumentError } from '../../expressions/coerce.ts';
import { isStruct, structFields } from '../../types/data-type.ts';
import type { DataType } from '../../types/data-type.ts';
import type { Value } from '../../types/values/value.ts';
import type { Options } from './options.ts';

export const MODE_OPTIONS = ['mode', 'columnNameOfCorruptRecord'] as const;

export class MalformedRecords {
  /** The position of the member that holds a malformed text, or -1. */
  readonly keptAt: number;
  readonly #type: DataType;
  readonly #fails: boolean;

  constructor(type: DataType, options: Pick<Options<(typeof MODE_OPTIONS)[number]>, 'text'>) {
    const mode = options.text('mode')?.toUpperCase() ?? 'PERMISSIVE';
    if (mode !== 'PERMISSIVE' && mode !== 'FAILFAST')
      throw invalidArgument(
        `A function cannot parse in the mode ${mode}. Use PERMISSIVE or FAILFAST.`,
      );
    const name = options.text('columnNameOfCorruptRecord') ?? '_corrupt_record';
    const members = isStruct(type) ? structFields(type) : [];
    this.keptAt = members.findIndex((member) => member.name === name);
    if (this.keptAt >= 0 && members[this.keptAt].type !== 'string')
      throw new ArgumentError(`"${name}" holds malformed texts. Declare it as string.`);
    this.#type = type;
    this.#fails = mode === 'FAILFAST';
  }

  /** `partial` is what could be read of the text, if anything. */
  resultOf(text: string, partial: Value): Value {
    const type = this.#type;
    if (this.#fails) {
      throw new PercikError(
        'INVALID_CAST',
        `The text "${text.slice(0, 80)}" does not fit the schema ${type}. Correct it, or use the mode PERMISSIVE to get nulls.`,
      );
    }
    if (!isStruct(type)) return partial;
    const members = (partial as Value[] | null) ?? structFields(type).map(() => null);
    return this.keptAt < 0 ? members : members.with(this.keptAt, text || null);
  }
}
