import {
  acceptCompletion,
  moveCompletionSelection,
  startCompletion,
} from '@codemirror/autocomplete';
import type { Completion, CompletionContext, CompletionResult } from '@codemirror/autocomplete';
import { indentLess, indentMore } from '@codemirror/commands';
import { localCompletionSource, pythonLanguage } from '@codemirror/lang-python';
import { indentUnit, syntaxTree } from '@codemirror/language';
import type { Extension } from '@codemirror/state';
import { keymap } from '@codemirror/view';
import type { EditorView } from '@codemirror/view';
import { help, showHelp } from './help.ts';
import type { Describe } from './help.ts';
import { suggestions } from './suggestions.ts';

export interface PythonKnowledge {
  /** Nothing while Python cannot be asked. The options replace the text from `start` to the cursor. */
  complete(
    source: string,
    cursor: number,
  ): Promise<{ start: number; options: readonly Completion[] } | undefined>;
  describe: Describe;
}

const WORD = /^[\p{L}\d_]*$/u;

/** Whether there is code on the line before the cursor, so that Tab does not mean indentation. */
function isAfterCode({ state }: EditorView): boolean {
  const { head, empty } = state.selection.main;
  return empty && state.sliceDoc(state.doc.lineAt(head).from, head).trim() !== '';
}

/** Takes the first name of an open list, or else opens the list. */
function completeName(view: EditorView): boolean {
  if (!moveCompletionSelection(true)(view)) return startCompletion(view);
  acceptCompletion(view);
  return true;
}

export function python({ complete, describe }: PythonKnowledge): Extension {
  async function names(context: CompletionContext): Promise<CompletionResult | null> {
    const isInString = syntaxTree(context.state).resolveInner(context.pos, -1).name === 'String';
    const isInName = context.matchBefore(/[\p{L}_][\p{L}\d_]*\.?|[)\]]\./u) !== null;
    if (!(isInString || isInName || context.explicit)) return null;
    const live = await complete(context.state.doc.toString(), context.pos);
    return live ? { from: live.start, options: live.options, validFor: WORD } : null;
  }

  /** The names in a cell that has not run yet, which Python does not know. */
  const locals = (context: CompletionContext): CompletionResult | null =>
    context.matchBefore(/\.[\p{L}\d_]*/u) ? null : localCompletionSource(context);

  return [
    pythonLanguage,
    indentUnit.of('    '),
    suggestions([names, locals]),
    help(describe),
    keymap.of([
      {
        key: 'Tab',
        run: (view) => (isAfterCode(view) ? completeName(view) : indentMore(view)),
        shift: (view) => (isAfterCode(view) ? showHelp(view, describe) : indentLess(view)),
      },
    ]),
  ];
}
