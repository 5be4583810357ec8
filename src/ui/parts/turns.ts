let last: Promise<unknown> = Promise.resolve();

/** Lets the page answer clicks and draw before the caller goes on. */
export function breathe(): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve));
}

/** Like `breathe`, but also waits for the page to be laid out, unless it is hidden. */
export function nextFrame(): Promise<void> {
  if (document.hidden) return breathe();
  return new Promise(requestAnimationFrame).then(breathe);
}

/** Runs heavy drawing one piece at a time and in order, so that a page full of it does not freeze. */
export function inTurn(draw: () => void | Promise<void>): void {
  last = last.then(nextFrame).then(draw).catch(reportError);
}
