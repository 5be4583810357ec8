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

  function click(): void {
    if (isAsking) onconfirm();
    isAsking = !isAsking;
  }
</script>

<button
  class="quiet"
  class:asking={isAsking}
  aria-label={isAsking ? undefined : name}
  onclick={click}
  onblur={() => (isAsking = false)}
>
  {isAsking ? question : label}
</button>

<style>
  button.asking {
    color: var(--danger);
    font-weight: 600;
  }
</style>
