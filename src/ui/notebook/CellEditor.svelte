<script lang="ts">
  import type { Extension } from '@codemirror/state';
  import type { EditorView } from '@codemirror/view';
  import { onMount } from 'svelte';
  import type { Cell } from '../../notebook/cells.ts';
  import { createEditor } from '../editor/editor.ts';
  import type { EditorOptions } from '../editor/editor.ts';
  import { sqlLanguage } from '../editor/sql.ts';
  import { typescript } from '../editor/typescript.ts';
  import type { OpenNotebook } from './open-notebook.svelte.ts';

  interface Props {
    notebook: OpenNotebook;
    cell: Cell;
    label: string;
    keys: EditorOptions['keys'];
    /** Whether it should have the keyboard. */
    isActive: boolean;
  }

  const { notebook, cell, label, keys, isActive }: Props = $props();

  let holder: HTMLElement;
  let editor = $state.raw<EditorView>();

  async function languageOf({ kind }: Cell): Promise<Extension> {
    const { file, language } = notebook;
    if (kind === 'sql') return sqlLanguage(file.spark, () => notebook.vocabulary.tables);
    if (kind !== 'code' || !language) return [];
    if (language === 'TypeScript')
      return typescript(file.spark, {
        columns: () => notebook.vocabulary.columns,
        members: (path) => notebook.typescript.members(path).catch(() => []),
      });
    const { python } = await import('../editor/python.ts');
    return python({
      complete: (source, cursor) => notebook.python.complete(source, cursor),
      describe: (source, cursor) => notebook.python.describe(source, cursor),
    });
  }

  onMount(() => {
    const parent = holder;
    const life = new AbortController();
    const { id, source: text } = cell;
    const options = { text, label, keys };
    const onChange = (source: string): void => notebook.edit(id, { source });
    void languageOf(cell)
      // A plain editor is better than none, if the language cannot be fetched.
      .catch(() => [])
      .then((language) => createEditor(parent, { ...options, onChange, language }, life.signal))
      .then((made) => (editor = made));
    return () => {
      life.abort();
      editor?.destroy();
    };
  });

  $effect(() => {
    if (isActive) editor?.focus();
  });
</script>

<div bind:this={holder}>
  {#if !editor}<pre>{cell.source || ' '}</pre>{/if}
</div>

<style>
  div {
    --editor-edge: var(--line);
    border-radius: 6px;
    background: var(--page);
    font-size: 0.92rem;
  }

  pre {
    padding: 9px 11px;
    font-size: 1em;
    line-height: 1.4;
  }
</style>
