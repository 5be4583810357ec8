/** The form that a click or a key would submit. */
function formSubmittedBy(event: Event): HTMLFormElement | null {
  const target = event.target as Element;
  if (event instanceof KeyboardEvent) {
    const isEnter = event.key === 'Enter' && !event.isComposing;
    return isEnter && target instanceof HTMLInputElement ? target.form : null;
  }
  const button = target.closest('button');
  return button?.type === 'submit' ? button.form : null;
}

/**
 * A frame that is sandboxed without `allow-forms` fires no `submit` event. Our forms go nowhere and
 * need only that event, so in a frame it is fired by hand.
 */
export function submitFormsInFrames(root: HTMLElement): void {
  if (window.top === window) return;
  function submit(event: Event): void {
    const form = formSubmittedBy(event);
    if (!form || event.defaultPrevented) return;
    event.preventDefault();
    const isDisabled = form.querySelector('button:not([type=button])')?.matches(':disabled');
    if (!isDisabled && form.reportValidity())
      form.dispatchEvent(new SubmitEvent('submit', { bubbles: true, cancelable: true }));
  }
  root.addEventListener('click', submit);
  root.addEventListener('keydown', submit);
}
