import type { QuotedFields } from './quoted-field.ts';

/** What `Records.shapes` holds for each record. */
export const [START, LINE, FIELDS, FILLED, SHAPE_SIZE] = [0, 1, 2, 3, 4];

export interface Records {
  readonly length: number;
  /** Start and end of the text of each record's first `width` fields. A missing one is empty. */
  readonly bounds: Int32Array;
  /**
   * Each record's position, its line counted from 0, its number of fields, and that number up to
   * its last field that is not empty.
   */
  readonly shapes: Int32Array;
  /** Where the record after the last one starts, and on which line. */
  readonly next: number;
  readonly lines: number;
  /** The lines whose quotes needed a guess. */
  readonly repairedLines: readonly number[];
  readonly quotes: Pick<QuotedFields, 'doubled' | 'backslashed' | 'ranOut'>;
  /** Whether it stopped early, at the limit on cells. */
  readonly isTooLarge: boolean;
}
