/** Programs may rely on these: a code keeps its meaning in every release. */
export type ErrorCode =
  // Any call
  | 'ABORTED'
  | 'INTERNAL'
  | 'INVALID_ARGUMENT'
  | 'LIMIT_EXCEEDED'
  | 'UNSUPPORTED_FEATURE'
  // The cluster
  | 'CLUSTER_STOPPED'
  | 'EXECUTOR_LOST'
  | 'OUT_OF_MEMORY'
  | 'UNSUPPORTED_ENVIRONMENT'
  // Storage
  | 'BLOCK_UNAVAILABLE'
  | 'DIRECTORY_NOT_EMPTY'
  | 'FILE_CHANGED'
  | 'INVALID_PATH'
  | 'IS_A_DIRECTORY'
  | 'NO_LIVE_DATA_NODES'
  | 'NOT_A_DIRECTORY'
  | 'PATH_EXISTS'
  | 'PATH_NOT_FOUND'
  | 'QUOTA_EXCEEDED'
  | 'STORAGE_FAILED'
  | 'UNSUPPORTED_FORMAT_VERSION'
  | 'WRITE_CONFLICT'
  // Reading files
  | 'BINARY_FILE'
  | 'EMPTY_FILE'
  | 'MALFORMED_FILE'
  // Queries
  | 'AMBIGUOUS_COLUMN'
  | 'ARITHMETIC_OVERFLOW'
  | 'COLUMN_EXISTS'
  | 'DATABASE_EXISTS'
  | 'DIVIDE_BY_ZERO'
  | 'INVALID_CAST'
  | 'INVALID_QUERY'
  | 'SYNTAX_ERROR'
  | 'TABLE_EXISTS'
  | 'TYPE_MISMATCH'
  | 'UDF_FAILED'
  | 'UNKNOWN_COLUMN'
  | 'UNKNOWN_DATABASE'
  | 'UNKNOWN_TABLE'
  | 'USER_RAISED_EXCEPTION'
  // Machine learning
  | 'EMPTY_DATA'
  | 'INVALID_FEATURE'
  | 'INVALID_MODEL'
  | 'INVALID_LABEL'
  | 'INVALID_PARAMETER'
  | 'NULL_FEATURE'
  | 'ONE_CLASS_LABEL'
  | 'UNSEEN_LABEL'
  // Tracking, the registry and workflows
  | 'INVALID_DAG'
  | 'NOT_FOUND'
  | 'TASK_FAILED'
  // Python
  | 'PYTHON_EXCEPTION'
  // Leaving for Spark
  | 'UNTRANSLATABLE';

/** An error whose message names the thing, the cause and the next step. */
export class PercikError extends Error {
  override readonly name = 'PercikError';
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

/** For states that no input should be able to reach. */
export function internalError(what: string): PercikError {
  return new PercikError('INTERNAL', `${what}. This is a fault in Percik; please report it.`);
}

/** For what Spark or a file format has and Percik lacks. `instead` says what the user can do. */
export function unsupported(what: string, instead: string): PercikError {
  return new PercikError('UNSUPPORTED_FEATURE', `Percik does not have ${what}. ${instead}`);
}

export function abortedError(): PercikError {
  return new PercikError(
    'ABORTED',
    'The work was stopped before it finished. Run it again to get a result.',
  );
}

export function throwIfAborted(signal: AbortSignal | undefined): void {
  if (signal?.aborted) throw abortedError();
}

const OUT_OF_MEMORY =
  /allocation failed|out of memory|invalid (typed )?(array|string) length|could not allocate/i;

const STACK_OVERFLOW = /maximum call stack size|too much recursion/i;

export function asPercikError(error: unknown): PercikError {
  if (error instanceof PercikError) return error;
  const { name, code, message = String(error), stack } = (error ?? {}) as Partial<PercikError>;
  // A script that was built apart has its own copy of the class.
  if (name === 'PercikError' && code) return new PercikError(code, message);
  if (STACK_OVERFLOW.test(message)) {
    return new PercikError(
      'LIMIT_EXCEEDED',
      'A value or a query is nested too deeply for this browser. Flatten the value, or cut the query short with checkpoint().',
      { cause: error },
    );
  }
  // The second is how Comlink words it.
  const isUncloneable =
    String(name) === 'DataCloneError' || message === 'Unserializable return value';
  if (isUncloneable && !OUT_OF_MEMORY.test(message)) {
    return new PercikError(
      'INVALID_ARGUMENT',
      `A value cannot cross between threads (${message}). Use plain data, with no function in it.`,
    );
  }
  if (!OUT_OF_MEMORY.test(message))
    return Object.assign(internalError(message), stack && { stack });
  return new PercikError(
    'OUT_OF_MEMORY',
    `The browser has no memory left for this work (${message}). ` +
      `Use fewer rows or columns, or unpersist cached tables.`,
  );
}
