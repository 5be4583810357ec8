<script lang="ts">
  import type { PackageQuestion } from '../../python/packages/source.ts';

  interface Props {
    question: PackageQuestion;
    onanswer: (hasAgreed: boolean) => void;
  }

  const { question, onanswer }: Props = $props();

  const id = $props.id();
  let dialog: HTMLDialogElement;
  let decline: HTMLButtonElement;

  // Someone who is running cell after cell with Enter must not agree by accident.
  $effect(() => {
    dialog.showModal();
    decline.focus();
  });
</script>

<dialog
  class="card"
  aria-labelledby={id}
  bind:this={dialog}
  onclose={() => onanswer(dialog.returnValue === 'download')}
>
  <h2 {id}>Download {question.module}?</h2>
  <p>
    Your code imports <code>{question.module}</code>. It needs
    {question.packages.length === 1 ? 'this package' : 'these packages'}, which this site does not
    have:
  </p>
  <ul>
    {#each question.packages as { name, version } (name)}
      <li>{name} <span class="muted">{version}</span></li>
    {/each}
  </ul>
  <p>
    Percik can download {question.packages.length === 1 ? 'it' : 'them'} from Pyodide's distribution at
    <strong>{question.host}</strong>. This may be many megabytes. The files are kept in this
    browser, so they then work offline.
  </p>
  <p class="small muted">
    That host will see your IP address and which files you fetch. Your code and data are not sent.
  </p>
  <div class="row">
    <button class="primary" onclick={() => dialog.close('download')}>Download</button>
    <button bind:this={decline} onclick={() => dialog.close()}>Not now</button>
  </div>
</dialog>

<style>
  dialog[open] {
    display: flex;
    flex-direction: column;
    gap: 12px;
    width: min(480px, 94vw);
    max-width: none;
    color: inherit;
  }

  dialog::backdrop {
    background: #0007;
  }

  ul {
    margin: 0;
    padding-left: 20px;
    columns: 170px;
  }
</style>
