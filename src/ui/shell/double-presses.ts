/** The usual limit of a double click. Keys and taps do not count their presses, so they are timed. */
const DOUBLE_MILLIS = 500;

interface Press {
  readonly button: HTMLButtonElement | null;
  readonly label: string | null | undefined;
}

const buttonOf = ({ target }: Event): Press['button'] => (target as Element).closest('button');

/**
 * The second half of a double click, or of a twice-pressed Enter, was aimed at what the first half
 * saw. So it is dropped if it lands on anything else: the question that a button has become, Stop
 * in the place of Run, or the next row's Delete. A button with `data-once` never takes one.
 */
export function dropDoublePresses(root: HTMLElement): void {
  let first: Press | undefined;
  let lastTime = -Infinity;

  function isSecondHalf(event: PointerEvent): boolean {
    if (event.detail > 1) return true;
    const isTimed = event.detail === 0 || event.pointerType === 'touch';
    const isSoon = event.timeStamp - lastTime < DOUBLE_MILLIS;
    return isTimed && isSoon && buttonOf(event) === first?.button;
  }

  function onClick(event: PointerEvent): void {
    if (!event.isTrusted) return;
    const button = buttonOf(event);
    const isSecond = isSecondHalf(event);
    lastTime = event.timeStamp;
    if (!isSecond) first = { button, label: button?.textContent };
    if (!isSecond || !button) return;
    const isAsSeen = button === first?.button && button.textContent === first.label;
    if (isAsSeen && !button.hasAttribute('data-once')) return;
    event.preventDefault();
    event.stopImmediatePropagation();
  }

  function onKey(event: KeyboardEvent): void {
    if (event.key === 'Enter' && event.repeat && buttonOf(event)) event.preventDefault();
  }

  root.addEventListener('click', onClick, { capture: true });
  root.addEventListener('keydown', onKey, { capture: true });
}
