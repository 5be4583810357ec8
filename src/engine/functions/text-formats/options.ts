// The last argument of the JSON and CSV functions: a constant map of options.
import { invalidArgument } from '../../../common/arguments.ts';
import { unsupported } from '../../../common/errors.ts';
import { readerOf } from '../../columns/read.ts';
import { ArgumentError } from '../../expressions/coerce.ts';
import { literalOf } from '../../expressions/column.ts';
import { definitionOf, isPositional } from '../../expressions/definitions.ts';
import { literal, someExpr } from '../../expressions/expr.ts';
import type { Expr, Literal } from '../../expressions/expr.ts';
import { Frame } from '../../expressions/frame.ts';
import { sameName } from '../../expressions/scope.ts';
import { callOf } from '../../expressions/syntax.ts';
import type { Syntax } from '../../expressions/syntax.ts';
import { describeJs, isRecord } from '../../types/values/rows.ts';

/** Options as the API takes them. */
export type FormatOptions = Readonly<Record<string, string | number | boolean>>;

/** Works out an argument that must be the same in every row. */
export function folded(arg: Expr, name: string): Literal {
  const varies = (part: Expr): boolean =>
    part.kind !== 'literal' && !(part.kind === 'call' && definitionOf(part.name).evaluate);
  if (someExpr(arg, varies) || isPositional(arg))
    throw new ArgumentError(`its ${name} must be a constant. Give a plain value.`);
  const oneRow = Frame.of({ length: 1, columns: [] }, { ids: [], ansi: false });
  return literal(readerOf(oneRow.evaluate(arg))(0), arg.type);
}

export function constantText(arg: Expr, name: string): string {
  const { value } = folded(arg, name);
  if (typeof value === 'string') return value;
  throw new ArgumentError(`its ${name} must be text, and not null. Give it in quotes.`);
}

/** The argument that stands for the API's options, if there are any. */
export function optionsSyntax(options: FormatOptions | undefined): Syntax[] {
  if (options == null) return [];
  if (!isRecord(options))
    throw invalidArgument(
      `Options are an object, not ${describeJs(options)}. Write { name: value }.`,
    );
  const texts = Object.entries(options).flat().map(String);
  return texts.length > 0 ? [callOf('map', ...texts.map(literalOf))] : [];
}

/** As in Spark, the case of a name does not matter. */
export class Options<Name extends string> {
  readonly #values = new Map<Name, string>();

  constructor(arg: Expr | undefined, known: readonly Name[]) {
    if (arg && arg.type !== 'map<string,string>' && arg.type !== 'map<void,void>')
      throw new ArgumentError("its options must be texts. Write them as map('name', 'value').");
    const entries = (arg && folded(arg, 'options').value) ?? [];
    for (const [given, value] of entries as [string, string | null][]) {
      const name = known.find((each) => sameName(each, given));
      if (!name)
        throw unsupported(`the option "${given}" here`, `The options are ${known.join(', ')}.`);
      if (value !== null) this.#values.set(name, value);
    }
  }

  text(name: Name): string | undefined {
    return this.#values.get(name);
  }

  flag(name: Name, fallback = false): boolean {
    const text = this.text(name)?.toLowerCase() ?? String(fallback);
    if (text === 'true' || text === 'false') return text === 'true';
    throw invalidArgument(`The option ${name} cannot be "${text}". Give true or false.`);
  }
}
