import { newCell } from '../../notebook/cells.ts';
import type { Cell, CellKind } from '../../notebook/cells.ts';
import type { OpenNotebook } from './open-notebook.svelte.ts';

export const KIND_NAMES: Record<CellKind, string> = {
  code: 'Code',
  sql: 'SQL',
  shell: 'Shell',
  markdown: 'Markdown',
  raw: 'Raw',
};

export const KEY_HELP = [
  ['Shift+Enter', 'Run, and go to the next cell'],
  ['Ctrl+Enter', 'Run'],
  ['Alt+Enter', 'Run, and add a cell'],
  ['Ctrl+Space', 'Complete a name'],
  ['Esc, Enter', 'Leave the editor for the keys below; go back in'],
  ['↑ ↓, K J', 'Choose a cell'],
  ['A, B', 'Add a cell above, below'],
  ['X, C, V', 'Cut, copy, paste'],
  ['D D, Z', 'Delete, undo that'],
  ['Y, M', 'Make it code, Markdown'],
  ['I I, 0 0', 'Stop, restart'],
];

export const PYTHON_KEY_HELP = [
  ['Tab', 'In the editor: complete a name, or indent'],
  ['Shift+Tab', 'In the editor: help on a name, or unindent'],
];

const DOUBLE_MILLIS = 1000;
const MOVES = ['ArrowUp', 'ArrowDown', 'k', 'j'];

/** Jupyter's two modes, and their keys. */
export class Keyboard {
  /** `elsewhere` while neither a cell nor its editor has the focus. */
  mode = $state<'command' | 'edit' | 'elsewhere'>('elsewhere');
  readonly editorKeys: Record<string, () => unknown>;
  readonly #commands: Record<string, (() => unknown) | undefined>;
  #last = { key: '', time: 0 };
  #copied: Cell | undefined;

  constructor(notebook: OpenNotebook) {
    const current = (): Cell => notebook.cells[notebook.index];
    const run = (then: 'stay' | 'advance' | 'insert'): void => {
      void notebook.run([current()]);
      const adds =
        then === 'insert' || (then === 'advance' && notebook.index === notebook.cells.length - 1);
      if (adds) notebook.insert(notebook.index + 1);
      else if (then === 'advance') notebook.select(notebook.index + 1);
      this.mode = adds ? 'edit' : 'command';
    };
    const step = (by: number) => () => notebook.select(notebook.index + by);
    const copy = (): Cell => (this.#copied = current());
    this.editorKeys = {
      'Shift-Enter': () => run('advance'),
      'Mod-Enter': () => run('stay'),
      'Alt-Enter': () => run('insert'),
      'Mod-s': () => notebook.save(),
      Escape: () => (this.mode = 'command'),
    };
    this.#commands = {
      ...this.editorKeys,
      Enter: () => (this.mode = 'edit'),
      ArrowUp: step(-1),
      ArrowDown: step(1),
      k: step(-1),
      j: step(1),
      a: () => notebook.insert(notebook.index),
      b: () => notebook.insert(notebook.index + 1),
      c: copy,
      x: () => (copy(), notebook.remove()),
      v: () =>
        this.#copied &&
        notebook.insert(notebook.index + 1, newCell(this.#copied.kind, this.#copied.source)),
      z: () => notebook.undoRemove(),
      y: () => notebook.convert('code'),
      m: () => notebook.convert('markdown'),
      'd d': () => notebook.remove(),
      'i i': () => notebook.stop(),
      '0 0': () => notebook.restart(),
    };
  }

  command(event: KeyboardEvent): void {
    const modifiers = [
      (event.ctrlKey || event.metaKey) && 'Mod',
      event.altKey && 'Alt',
      event.shiftKey && 'Shift',
    ];
    const key = [...modifiers.filter(Boolean), event.key].join('-');
    // A held key may move through the cells, but not delete or run one after another.
    if (event.repeat && !MOVES.includes(key)) return;
    const isSecond = key === this.#last.key && event.timeStamp - this.#last.time < DOUBLE_MILLIS;
    const act = (isSecond && this.#commands[`${key} ${key}`]) || this.#commands[key];
    this.#last = { key: act ? '' : key, time: event.timeStamp };
    if (!act) return;
    event.preventDefault();
    act();
  }
}
