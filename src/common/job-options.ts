export interface Progress {
  /** From 0 to 1, never falling. An estimate until it reaches 1, since plans adapt as they run. */
  readonly fraction: number;
  /** What is being done, in a few words. */
  readonly message: string;
}

/** The last argument of every call that touches data. */
export interface JobOptions {
  /** Stops the work, which then rejects with the code `ABORTED`. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
}
