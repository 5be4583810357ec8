// A restore ends with a reload, and this carries the word of it across.

const KEY = 'percik-restored';

export interface RestoreNote {
  readonly name: string;
  readonly missing: readonly string[];
}

export function noteRestore(note: RestoreNote): void {
  try {
    sessionStorage.setItem(KEY, JSON.stringify(note));
  } catch {
    // Storage may be refused or full. What is missing was shown before the restore too.
  }
}

export function takeRestoreNote(): RestoreNote | undefined {
  try {
    const text = sessionStorage.getItem(KEY);
    sessionStorage.removeItem(KEY);
    return text ? (JSON.parse(text) as RestoreNote) : undefined;
  } catch {
    return undefined;
  }
}
