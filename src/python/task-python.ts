import type { TaskPython } from '../engine/runtime/extras/extras.ts';
import { SUSPENDED } from './bridge.ts';
import type { Bridge } from './bridge.ts';

/** Calls an interpreter in this thread. `send` hands a message to `percik.entry.answer`. */
export function taskPython(bridge: Bridge, send: (message: Uint8Array) => Uint8Array): TaskPython {
  return {
    call(entry, args) {
      const value = bridge.resultOf(send(bridge.callOf(entry, args)));
      return { isSuspended: value === SUSPENDED, value };
    },
    resume: () => bridge.resumable,
  };
}
