/** How a file's text is cut into fields. Marks are bytes, and `NONE` where there is no such mark. */
export interface Dialect {
  /** Empty for a file of one column. */
  readonly separator: Uint8Array;
  /** Whether any run of spaces and tabs parts two fields. */
  readonly byBlanks: boolean;
  readonly quote: number;
  /** Takes the meaning from a quote that follows. A doubled quote is always one quote. */
  readonly escape: number;
  readonly comment: number;
  /** Whether a quoted field may hold line breaks. */
  readonly multiLine: boolean;
  readonly trimsStart: boolean;
  readonly trimsEnd: boolean;
}

export const NONE = -1;
export const [TAB, SPACE, DOUBLE_QUOTE, BACKSLASH] = [9, 32, 34, 92];
