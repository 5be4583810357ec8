<script lang="ts">
  const { multiple = false, onfiles }: { multiple?: boolean; onfiles: (files: File[]) => void } =
    $props();

  let isOver = $state(false);

  function accept(files: FileList | null | undefined): void {
    isOver = false;
    if (files?.length) onfiles([...files].slice(0, multiple ? undefined : 1));
  }
</script>

<label
  class:over={isOver}
  ondragenter={() => (isOver = true)}
  ondragleave={() => (isOver = false)}
  ondrop={(event) => accept(event.dataTransfer?.files)}
>
  <input
    class="hidden-visually"
    type="file"
    {multiple}
    onchange={({ currentTarget }) => {
      accept(currentTarget.files);
      currentTarget.value = '';
    }}
  />
  <span>
    Drop {multiple ? 'files' : 'a file'} here, or <u>choose {multiple ? 'them' : 'one'}</u>
  </span>
</label>

<style>
  label {
    position: relative;
    display: block;
    padding: 14px;
    border: 1px dashed var(--edge);
    border-radius: var(--radius);
    color: var(--muted);
    text-align: center;
    cursor: pointer;
  }

  label:hover,
  label:focus-within,
  .over {
    border-color: var(--accent);
    background: var(--tint);
  }

  span {
    pointer-events: none;
  }

  u {
    color: var(--accent);
  }
</style>
