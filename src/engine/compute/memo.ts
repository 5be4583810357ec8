/** A value that an executor makes once and uses in many tasks, such as a join table. */
export interface Memo {
  readonly bytes: number;
  release(): void;
}
