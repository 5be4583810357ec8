import type { Percik } from '../../index.ts';

const listeners = new WeakMap<Percik, () => void>();

/** Tells the shell that the user has stored a file of their own, which no site can give them again. */
export function noteOwnFile(spark: Percik): void {
  listeners.get(spark)?.();
}

export function onOwnFile(spark: Percik, listener: () => void): () => void {
  listeners.set(spark, listener);
  return () => listeners.delete(spark);
}
