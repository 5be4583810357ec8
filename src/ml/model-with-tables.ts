import type { Session } from '../engine/api/session.ts';
import type { Accessors } from './accessors.ts';
import { Model } from './model.ts';
import type { ParamMap } from './param-map.ts';
import type { Specs, Values } from './params.ts';

/** A model that gives what it has learnt as DataFrames. */
export abstract class ModelWithTables<S extends Specs> extends Model<S> {
  /**
   * Where its tables are made.
   * @internal
   */
  readonly session: Session;

  /** @internal */
  constructor(params: Partial<Values<S>>, state: unknown, session: Session) {
    super(params, state);
    this.session = session;
  }

  override copy(extra?: ParamMap | Partial<Values<S>>): this {
    return Object.assign(super.copy(extra), { session: this.session });
  }
}

/** What such a model extends: it is typed with the getters and setters of its parameters. */
export const DeclaredModelWithTables = ModelWithTables as unknown as abstract new <S extends Specs>(
  params: Partial<Values<S>>,
  state: unknown,
  session: Session,
) => ModelWithTables<S> & Accessors<S>;
