<script lang="ts">
  import { MediaQuery } from 'svelte/reactivity';

  const KEY = 'percik-theme';
  const prefersDark = new MediaQuery('prefers-color-scheme: dark');

  // Where storage is refused, even reading localStorage throws.
  function orNothing<T>(work: () => T): T | undefined {
    try {
      return work();
    } catch {
      return undefined;
    }
  }

  let chosen = $state(orNothing(() => localStorage.getItem(KEY)));
  const isDark = $derived(chosen ? chosen === 'dark' : prefersDark.current);

  $effect(() => {
    if (chosen) document.documentElement.dataset.theme = chosen;
  });

  function toggle(): void {
    const theme = (chosen = isDark ? 'light' : 'dark');
    orNothing(() => localStorage.setItem(KEY, theme));
  }
</script>

<button class="quiet" onclick={toggle}>{isDark ? 'Light' : 'Dark'} theme</button>
