// What a name means in a query that may stand inside others.
import { isAggregate } from '../expressions/definitions.ts';
import {
  fieldIds,
  newField,
  readsOnly,
  refTo,
  replaceExpr,
  sameExpr,
  substitute,
} from '../expressions/expr.ts';
import type { Expr, Field } from '../expressions/expr.ts';
import { printExpr } from '../expressions/print.ts';
import { isOfTable, lookUp, nameParts } from '../expressions/scope.ts';
import { explained, memberAt, resolve, resolveNamed } from '../expressions/resolve.ts';
import type { Lookup } from '../expressions/scope.ts';
import { replaceSyntax } from '../expressions/syntax.ts';
import type { Syntax } from '../expressions/syntax.ts';
import type { Subplan } from '../logical/decorrelate/correlation.ts';
import { exprsOf } from '../logical/plan.ts';
import type { Plan } from '../logical/plan.ts';
import { postOrder } from '../logical/walk.ts';
import { hasSubquery } from './planned-subquery.ts';

/** What a subquery reads of the query around it. Each such value becomes a parameter of its plan. */
export class OuterReferences {
  readonly #scope: Scope;
  readonly #parameters: Field[] = [];
  readonly #args: Expr[] = [];

  constructor(scope: Scope) {
    this.#scope = scope;
  }

  lookUp(name: string): Lookup | undefined {
    const found = this.#scope.lookUp(name);
    return found && { ...found, field: this.#parameter(found.field.name, refTo(found.field)) };
  }

  columnsOf(table: string): Field[] {
    return this.#scope.columnsOf(table).map((field) => this.#parameter(field.name, refTo(field)));
  }

  has(field: Pick<Field, 'id'>): boolean {
    return this.#parameters.some(({ id }) => id === field.id);
  }

  /** In SQL, an aggregate of outer columns alone belongs to the outer query. */
  ownsAggregate(expr: Expr): boolean {
    return isAggregate(expr) && fieldIds([expr]).length > 0 && readsOnly(expr, this.#parameters);
  }

  /** Leaves the outer query's aggregates for it to compute. */
  withoutOuterAggregates(expr: Expr): Expr {
    return replaceExpr(expr, (part) => {
      if (!this.ownsAggregate(part) || hasSubquery(part)) return undefined;
      const aggregate = substitute(part, this.#parameters, this.#args);
      return refTo(this.#parameter(printExpr(part, this.#parameters), aggregate));
    });
  }

  /** The subquery's finished plan, with the parameters that it does read. */
  subplan(plan: Plan): Subplan {
    const nodes = this.#parameters.length > 0 ? postOrder(plan) : [];
    const read = new Set(fieldIds(nodes.flatMap(exprsOf)));
    const isRead = (_: unknown, i: number): boolean => read.has(this.#parameters[i].id);
    return { plan, parameters: this.#parameters.filter(isRead), args: this.#args.filter(isRead) };
  }

  #parameter(name: string, arg: Expr): Field {
    const known = this.#args.findIndex((other) => sameExpr(other, arg));
    if (known >= 0) return this.#parameters[known];
    const parameter = newField(name, arg);
    this.#parameters.push(parameter);
    this.#args.push(arg);
    return parameter;
  }
}

/** The columns of one FROM. A name that they lack is looked for in the queries around, from the inside out. */
export class Scope {
  constructor(
    readonly fields: readonly Field[],
    readonly outer: OuterReferences | undefined,
  ) {}

  lookUp(name: string): Lookup | undefined {
    return lookUp(name, this.fields) ?? this.outer?.lookUp(name);
  }

  columnsOf(table: string): Field[] {
    const own = this.fields.filter((field) => isOfTable(field, table));
    return own.length > 0 ? own : (this.outer?.columnsOf(table) ?? []);
  }

  /** Resolves the names of outer columns, and leaves the others. */
  bindOuter(syntax: Syntax): Syntax {
    const { outer } = this;
    if (!outer) return syntax;
    return replaceSyntax(syntax, (part) => {
      if (part.kind === 'call' && part.args.some(({ kind }) => kind === 'star')) {
        const args = part.args.flatMap((arg) => this.expandOuterStar(arg));
        return { ...part, args: args.map((arg) => this.bindOuter(arg)) };
      }
      if (part.kind !== 'name' || lookUp(part.name, this.fields)) return undefined;
      const found = outer.lookUp(part.name);
      if (!found) return undefined;
      const expr = explained(part.name, () => memberAt(refTo(found.field), found.path));
      return { kind: 'resolved', expr, text: nameParts(part.name).join('.') };
    });
  }

  /** Spells out `table.*` or `struct.*` for an outer query. Any other item stays as it is. */
  expandOuterStar(item: Syntax): Syntax[] {
    if (item.kind !== 'star' || item.qualifier === undefined) return [item];
    const [table, ...members] = nameParts(item.qualifier);
    const isOwn =
      this.fields.some((field) => isOfTable(field, table)) || lookUp(item.qualifier, this.fields);
    const columns = isOwn || members.length > 0 ? [] : this.columnsOf(table);
    const struct = isOwn || columns.length > 0 ? undefined : this.lookUp(item.qualifier);
    if (!struct && columns.length === 0) return [item];
    const fields = struct
      ? [{ ...struct.field, qualifier: table }]
      : columns.map((field) => ({ ...field, qualifier: table }));
    return resolveNamed(item, fields).map(({ expr, field: { name } }) => ({
      kind: 'alias',
      input: { kind: 'resolved', expr, text: name },
      name,
    }));
  }

  resolve(syntax: Syntax): Expr {
    return resolve(this.bindOuter(syntax), this.fields);
  }
}
