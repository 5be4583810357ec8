import { invalidArgument } from '../common/arguments.ts';
import { Column } from '../engine/expressions/column.ts';
import type { ColumnOrName } from '../engine/expressions/column.ts';
import { isStorableName } from '../engine/formats/warehouse.ts';
import { renamedUdf } from '../engine/functions/udf.ts';
import type { udf } from '../engine/functions/udf.ts';
import type { SessionNames } from '../engine/expressions/session-names.ts';
import { describeJs } from '../engine/types/values/from-js.ts';

/** Gives JavaScript functions names in SQL. */
export class UDFRegistration {
  readonly #names: SessionNames;

  /** @internal */
  constructor(names: SessionNames) {
    this.#names = names;
  }

  /**
   * Lets SQL and `F.expr` call a function by this name, for as long as the cluster runs. It takes
   * what `F.udf` takes, or what that gave, and gives what `F.udf` gives.
   */
  register(
    name: string,
    f: (...inputs: never[]) => unknown,
    returnType?: Parameters<typeof udf>[1],
  ): (...columns: ColumnOrName[]) => Column {
    const named = renamedUdf(name, f, returnType);
    this.add(name, 'A JavaScript function.', named);
    return named;
  }

  /** @internal */
  add(name: string, description: string, call: (...columns: Column[]) => Column): void {
    if (typeof name !== 'string' || !isStorableName(name))
      throw invalidArgument(
        `A function cannot be named ${describeJs(name)}. Use only letters, digits and _.`,
      );
    this.#names.register(name, {
      signature: `${name}(…)`,
      description,
      call: (args) => call(...args.map((arg) => new Column(arg))).syntax,
    });
  }
}
