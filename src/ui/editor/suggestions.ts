import { acceptCompletion, autocompletion } from '@codemirror/autocomplete';
import type { CompletionSource } from '@codemirror/autocomplete';
import type { Extension } from '@codemirror/state';
import { keymap } from '@codemirror/view';

/** Nothing in the list is chosen until an arrow key moves into it, so till then Enter makes a new line. */
export function suggestions(sources: readonly CompletionSource[]): Extension {
  return [
    autocompletion({ icons: false, selectOnOpen: false, override: sources }),
    keymap.of([{ key: 'Tab', run: acceptCompletion }]),
  ];
}
