import { closeCompletion } from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { HighlightStyle, syntaxHighlighting } from '@codemirror/language';
import { EditorState } from '@codemirror/state';
import type { Extension } from '@codemirror/state';
import { EditorView, keymap } from '@codemirror/view';
import { tags } from '@lezer/highlight';
import { breathe, nextFrame } from '../parts/turns.ts';
import { pairedBrackets } from './brackets.ts';

export interface EditorOptions {
  readonly text: string;
  readonly label: string;
  readonly language: Extension;
  /** What each key does, by names such as `Mod-Enter`. */
  readonly keys: Readonly<Record<string, () => unknown>>;
  readonly onChange: (text: string) => void;
}

const COLORS = HighlightStyle.define([
  { tag: [tags.keyword, tags.typeName], color: 'var(--accent)' },
  { tag: [tags.string, tags.number, tags.bool, tags.null], color: 'light-dark(#075e91, #7cc4f0)' },
  { tag: tags.comment, color: 'var(--muted)' },
]);

const THEME = EditorView.theme({
  '&': { border: '1px solid var(--editor-edge, var(--edge))', borderRadius: '6px' },
  '&.cm-focused': { outline: '2px solid var(--accent)' },
  '.cm-content': {
    minHeight: 'var(--editor-height, 0)',
    padding: '8px 4px',
    fontFamily: 'var(--mono)',
    caretColor: 'var(--text)',
  },
  // Typing over a selection can leave the colour of the replaced keyword on the whole line.
  '.cm-line': { color: 'var(--text) !important' },
  '.cm-tooltip': { border: '1px solid var(--edge)', background: 'var(--surface)' },
  '.cm-tooltip-autocomplete ul li[aria-selected]': {
    background: 'var(--tint)',
    color: 'var(--text)',
  },
});

export async function createEditor(
  parent: HTMLElement,
  { text, label, language, keys, onChange }: EditorOptions,
  signal: AbortSignal,
): Promise<EditorView | undefined> {
  await breathe();
  const bindings = Object.entries(keys).map(([key, act]) => ({
    key,
    run(view: EditorView) {
      closeCompletion(view);
      act();
      return true;
    },
  }));
  const state = EditorState.create({
    doc: text,
    extensions: [
      keymap.of([...bindings, ...defaultKeymap, ...historyKeymap]),
      history(),
      pairedBrackets(),
      language,
      syntaxHighlighting(COLORS),
      THEME,
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ 'aria-label': label }),
      EditorView.updateListener.of(
        ({ docChanged, state }) => docChanged && onChange(state.doc.toString()),
      ),
    ],
  });
  await nextFrame();
  // Building it and laying it out each take a while the first time, so they get a turn apiece.
  const editor = new EditorView({ state, root: parent.getRootNode() as Document | ShadowRoot });
  await nextFrame();
  if (signal.aborted) return void editor.destroy();
  parent.append(editor.dom);
  return editor;
}
