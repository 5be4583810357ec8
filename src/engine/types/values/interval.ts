export interface Interval {
  readonly months: number;
  readonly micros: number;
  /** Whether it names a unit below a day, and so turns a date into a timestamp. */
  readonly hasTime: boolean;
  /** With its sign, for the name of a column. */
  readonly text: string;
}
