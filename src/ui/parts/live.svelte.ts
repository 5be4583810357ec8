import { untrack } from 'svelte';

/** Changes come faster than anyone reads, so they are followed at most this often. */
const REFRESH_MILLIS = 150;

/** What `load` gives, loaded again when the state that it reads changes, or when `subscribe` says so. Make it in a component. */
export class Live<T> {
  value = $state.raw<T>();
  error = $state<string>();

  constructor(
    load: () => Promise<T>,
    subscribe: (listener: () => void) => () => void = () => () => {},
  ) {
    $effect(() => {
      let [isCurrent, isBusy, isStale] = [true, false, false];
      const refresh = async (): Promise<void> => {
        isStale = isBusy;
        if (isBusy || !isCurrent) return;
        isBusy = true;
        try {
          const value = await load();
          if (isCurrent) [this.value, this.error] = [value, undefined];
        } catch (error) {
          if (isCurrent) this.error = (error as Error).message;
        }
        setTimeout(() => {
          isBusy = false;
          if (isStale) void refresh();
        }, REFRESH_MILLIS);
      };
      void refresh();
      const unsubscribe = untrack(() => subscribe(() => void refresh()));
      return () => {
        isCurrent = false;
        unsubscribe();
      };
    });
  }
}
