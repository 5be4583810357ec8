import { closeBrackets } from '@codemirror/autocomplete';
import type { Extension } from '@codemirror/state';
import { EditorView } from '@codemirror/view';

const OPENERS = new Map([
  [')', '('],
  [']', '['],
  ['}', '{'],
]);

/**
 * Enter after an opening bracket sends its partner to a later line, where CodeMirror forgets that
 * it wrote it. Whoever then types the partner means that one, and not a second.
 */
function stepOverBracket(view: EditorView, from: number, to: number, typed: string): boolean {
  const opener = OPENERS.get(typed);
  if (!opener || from !== to) return false;
  const { doc } = view.state;
  const gap = /^[ \t]*\n\s*/.exec(doc.sliceString(from))?.[0] ?? '';
  const bracketAt = from + gap.length;
  const text = doc.toString();
  const isBalanced = text.split(opener).length === text.split(typed).length;
  if (text[bracketAt] !== typed || !isBalanced) return false;

  const line = doc.lineAt(from);
  const removed = line.text.trim()
    ? { from, to: bracketAt }
    : { from: line.from, to: doc.lineAt(bracketAt).from };
  view.dispatch({
    changes: removed,
    selection: { anchor: bracketAt + 1 - (removed.to - removed.from) },
    scrollIntoView: true,
    userEvent: 'input.type',
  });
  return true;
}

/** Closes brackets and quotes, and leaves one of each to a user who closes them too. */
export function pairedBrackets(): Extension {
  return [EditorView.inputHandler.of(stepOverBracket), closeBrackets()];
}
