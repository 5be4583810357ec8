import { refTo } from '../engine/expressions/expr.ts';
import type { Expr, Field, Metadata } from '../engine/expressions/expr.ts';
import { sameName } from '../engine/expressions/scope.ts';
import { distinctNames } from './column-names.ts';
import { Expressions, reference } from './expressions.ts';
import { dict, keywords, method, text, value } from './python/code.ts';
import type { Code } from './python/code.ts';

/** The marks of categories become Spark ML's own. Those of vectors come from the stages there. */
function sparkMetadata({ categories, slots, ...others }: Metadata): object {
  return { ...others, ...(categories ? { ml_attr: { type: 'nominal', vals: categories } } : {}) };
}

/** A DataFrame in the script. Its columns' names all differ, so that each can be found by name. */
export class Relation {
  readonly write = new Expressions((id) => this.nameOf(id));

  constructor(
    readonly code: Code,
    readonly fields: readonly Field[],
    readonly names: readonly string[],
    readonly spell: (name: string) => string,
  ) {}

  nameOf(id: number): string {
    return this.names[this.fields.findIndex((field) => field.id === id)];
  }

  with(code: Code, fields = this.fields, names = this.names): Relation {
    return new Relation(code, fields, names, this.spell);
  }

  /** After a method that leaves the columns as they are. */
  via(name: string, ...args: readonly Code[]): Relation {
    return this.with(method(this.code, name, ...args));
  }

  /** These of its columns, under their own names as far as those differ. */
  arranged(fields: readonly Field[]): Relation {
    return this.select(fields.map(refTo), fields);
  }

  /** Says it with the method that names the fewest columns. */
  select(
    exprs: readonly Expr[],
    fields: readonly Field[],
    names = distinctNames(fields, this.spell),
  ): Relation {
    const marks = fields.map((field, i) => this.#addedMarks(exprs[i], field));
    const sources = exprs.map((expr, i) =>
      expr.kind === 'field' && !marks[i] ? this.nameOf(expr.id) : undefined,
    );
    const changed = [...names.keys()].filter((i) => sources[i] !== names[i]);
    const aliased = (i: number): Code =>
      method(
        this.write.column(exprs[i]),
        'alias',
        text(names[i]),
        ...keywords({ metadata: marks[i] }),
      );
    const column = (i: number): Code => (marks[i] ? aliased(i) : this.write.column(exprs[i]));
    const by = (name: string, ...args: Code[]): Relation =>
      this.with(method(this.code, name, ...args), fields, names);

    if (this.names.every((name, i) => name === names[i])) {
      if (changed.length === 0) return this.with(this.code, fields, names);
      return changed.length === 1
        ? by('withColumn', text(names[changed[0]]), column(changed[0]))
        : by('withColumns', dict(changed.map((i) => [text(names[i]), column(i)])));
    }
    const isRenaming =
      names.length === this.names.length &&
      this.names.every((name, i) => name === sources[i]) &&
      changed.every((i) => !this.names.some((name) => sameName(name, names[i])));
    if (isRenaming)
      return by(
        'withColumnsRenamed',
        dict(changed.map((i) => [text(this.names[i]), text(names[i])])),
      );
    const dropped = this.names.filter((name) => !names.includes(name));
    const kept = this.names.filter((name) => names.includes(name));
    if (
      changed.length === 0 &&
      dropped.length < kept.length &&
      kept.every((name, i) => name === names[i])
    )
      return by('drop', ...dropped.map(text));
    return by(
      'select',
      ...names.map((name, i) => (changed.includes(i) ? aliased(i) : reference(name))),
    );
  }

  #addedMarks(expr: Expr, { metadata }: Field): Code | undefined {
    const source = this.fields.find(({ id }) => expr.kind === 'field' && id === expr.id);
    const marks = metadata && metadata !== source?.metadata ? sparkMetadata(metadata) : {};
    return Object.keys(marks).length > 0 ? value(marks) : undefined;
  }
}
