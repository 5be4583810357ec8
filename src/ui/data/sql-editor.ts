import { autocompletion, closeBrackets } from '@codemirror/autocomplete';
import type { Completion } from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { keywordCompletionSource, schemaCompletionSource, SQLDialect } from '@codemirror/lang-sql';
import { HighlightStyle, syntaxHighlighting } from '@codemirror/language';
import { EditorState } from '@codemirror/state';
import { EditorView, keymap } from '@codemirror/view';
import { tags } from '@lezer/highlight';
import { breathe, nextFrame } from '../parts/turns.ts';

export interface EditorOptions {
  readonly text: string;
  /** The columns of each table that can be named now. */
  readonly tables: () => Readonly<Record<string, readonly string[]>>;
  readonly functions: readonly Completion[];
  readonly onChange: (text: string) => void;
  readonly onRun: () => void;
}

const DIALECT = SQLDialect.define({
  keywords:
    'all and anti as asc between by case cast create cross current desc describe distinct drop else end except exists explain false ' +
    'filter following from full group having if ilike in inner intersect interval is join lateral left like limit not null nulls ' +
    'offset on or order outer over partition preceding range replace right rlike row rows select semi show table tables temp then ' +
    'true unbounded union using values view when where window with',
  types: 'int bigint float double decimal string boolean date timestamp',
  identifierQuotes: '`',
  doubleQuotedStrings: true,
  backslashEscapes: true,
  caseInsensitiveIdentifiers: true,
});

const COLORS = HighlightStyle.define([
  { tag: [tags.keyword, tags.typeName], color: 'var(--accent)' },
  { tag: [tags.string, tags.number, tags.bool, tags.null], color: 'light-dark(#075e91, #7cc4f0)' },
  { tag: tags.comment, color: 'var(--muted)' },
]);

const THEME = EditorView.theme({
  '&': { border: '1px solid var(--edge)', borderRadius: '6px' },
  '&.cm-focused': { outline: '2px solid var(--accent)' },
  '.cm-content': {
    minHeight: '84px',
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
  { text, tables, functions, onChange, onRun }: EditorOptions,
  signal: AbortSignal,
): Promise<EditorView | undefined> {
  await breathe();
  const columns = (): Completion[] =>
    [...new Set(Object.values(tables()).flat())].map((label) => ({
      label,
      apply: /^[\p{L}_][\p{L}\d_]*$/u.test(label) ? label : `\`${label.replaceAll('`', '``')}\``,
      boost: 1,
    }));
  const completion = autocompletion({
    icons: false,
    override: [
      (context) => schemaCompletionSource({ dialect: DIALECT, schema: tables() })(context),
      keywordCompletionSource(DIALECT, true),
      (context) => {
        const word = context.matchBefore(/[\p{L}\d_]*/u);
        const isMember = context.matchBefore(/[.'"][\p{L}\d_]*/u);
        return word && !isMember && (word.text || context.explicit)
          ? { from: word.from, options: [...columns(), ...functions] }
          : null;
      },
    ],
  });
  const run = (): boolean => {
    onRun();
    return true;
  };
  const state = EditorState.create({
    doc: text,
    extensions: [
      keymap.of([
        { key: 'Mod-Enter', run },
        { key: 'Shift-Enter', run },
        ...defaultKeymap,
        ...historyKeymap,
      ]),
      history(),
      closeBrackets(),
      completion,
      DIALECT.extension,
      syntaxHighlighting(COLORS),
      THEME,
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ 'aria-label': 'SQL' }),
      EditorView.updateListener.of(
        ({ docChanged, state }) => docChanged && onChange(state.doc.toString()),
      ),
    ],
  });
  await nextFrame();
  // Building it and laying it out each take a while the first time, so they get a turn apiece.
  const editor = new EditorView({ state });
  await nextFrame();
  if (signal.aborted) return void editor.destroy();
  parent.append(editor.dom);
  return editor;
}
