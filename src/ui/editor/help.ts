// What a name means, shown beside it: under the pointer, or at the cursor on request.
import { closeCompletion } from '@codemirror/autocomplete';
import { StateEffect, StateField } from '@codemirror/state';
import type { Extension } from '@codemirror/state';
import { EditorView, hoverTooltip, showTooltip } from '@codemirror/view';
import type { Tooltip } from '@codemirror/view';

export type Describe = (source: string, cursor: number) => Promise<string | undefined>;

const HOVER_MILLIS = 700;

const setHelp = StateEffect.define<Tooltip | null>();

const requestedHelp = StateField.define<Tooltip | null>({
  create: () => null,
  update(shown, { docChanged, selection, effects }) {
    const effect = effects.findLast((each) => each.is(setHelp));
    if (effect) return effect.value as Tooltip | null;
    return docChanged || selection ? null : shown;
  },
  provide: (field) => showTooltip.from(field),
});

const THEME = EditorView.theme({
  '.cm-help': {
    maxWidth: 'min(640px, 80vw)',
    maxHeight: '260px',
    padding: '6px 10px',
    overflow: 'auto',
    fontFamily: 'var(--mono)',
    fontSize: '0.85rem',
    whiteSpace: 'pre-wrap',
  },
});

function tooltipOf(text: string, pos: number): Tooltip {
  const dom = Object.assign(document.createElement('div'), {
    className: 'cm-help',
    role: 'status',
    textContent: text,
  });
  // Scrolling it must leave the keyboard in the editor, or it would close.
  dom.addEventListener('mousedown', (event) => event.preventDefault());
  return { pos, create: () => ({ dom }) };
}

export function showHelp(view: EditorView, describe: Describe): true {
  closeCompletion(view);
  const { doc, selection } = view.state;
  const { head } = selection.main;
  void describe(doc.toString(), head).then((text) => {
    if (view.state.doc !== doc || !view.hasFocus) return;
    const words = text ?? 'There is no help for this yet. Run the cell that defines or imports it.';
    view.dispatch({ effects: setHelp.of(tooltipOf(words, head)) });
  });
  return true;
}

export function help(describe: Describe): Extension {
  async function hover({ state }: EditorView, pos: number): Promise<Tooltip | null> {
    const word = state.wordAt(pos);
    if (!word) return null;
    const text = await describe(state.doc.toString(), word.to);
    return text ? { ...tooltipOf(text, word.from), end: word.to } : null;
  }
  return [
    requestedHelp,
    hoverTooltip(hover, { hoverTime: HOVER_MILLIS, hideOnChange: true }),
    EditorView.focusChangeEffect.of((_, hasFocus) => (hasFocus ? null : setHelp.of(null))),
    THEME,
  ];
}
