import { invalidArgument } from '../../../common/arguments.ts';

/** Refuses what cannot cross to another thread, and keeps later changes from reaching the executors. */
export function copyForExecutors<T>(what: string, value: T): T {
  try {
    return structuredClone(value);
  } catch {
    throw invalidArgument(
      `${what} cannot be sent to the executors. Give plain data, such as arrays, objects, Maps and Sets, with no function in it.`,
    );
  }
}
