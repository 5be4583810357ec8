/**
 * For a card whose controls come and go. When the focused one is taken away, the focus goes to the
 * control marked `data-home`, or else to the card, rather than back to the top of the page.
 */
export function keepFocus(card: HTMLElement): () => void {
  let focused: HTMLElement | undefined;

  function note({ target }: FocusEvent): void {
    focused = target as HTMLElement;
  }

  // Chromium blurs an element just before it removes it, so look only afterwards.
  function forget({ target }: FocusEvent): void {
    queueMicrotask(() => {
      if (focused === target && focused.isConnected) focused = undefined;
    });
  }

  const observer = new MutationObserver(() => {
    if (!focused || focused.isConnected) return;
    focused = undefined;
    if (document.activeElement !== document.body) return;
    const home = card.querySelector<HTMLElement>('[data-home]');
    if (!home) {
      card.tabIndex = -1;
      card.addEventListener('blur', () => card.removeAttribute('tabindex'), { once: true });
    }
    (home ?? card).focus({ preventScroll: true });
  });

  card.addEventListener('focusin', note);
  card.addEventListener('focusout', forget);
  observer.observe(card, { childList: true, subtree: true });
  return () => observer.disconnect();
}
