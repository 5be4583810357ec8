<script lang="ts">
  interface Props {
    label: string;
    /** What the second click does. */
    question: string;
    /** For a screen reader, where the label alone does not tell the buttons apart. */
    name?: string;
    onconfirm: () => void;
  }

  const { label, question, name, onconfirm }: Props = $props();

  let isAsking = $state(false);

  /** `dropDoublePresses` keeps a double click from answering its own question. */
  function click({ currentTarget }: { currentTarget: HTMLElement }): void {
    // Safari gives a clicked button no focus, and then no blur would take the question back.
    currentTarget.focus();
    if (isAsking) onconfirm();
    isAsking = !isAsking;
  }

  function cancel(): void {
    isAsking = false;
  }
</script>

<svelte:window onhashchange={cancel} />

<button
  class="quiet"
  class:asking={isAsking}
  aria-label={isAsking ? undefined : name}
  onclick={click}
  onblur={cancel}
  onkeydown={({ key }) => key === 'Escape' && cancel()}
  data-once
>
  {isAsking ? question : label}
</button>

<style>
  button.asking {
    color: var(--danger);
    font-weight: 600;
  }
</style>
