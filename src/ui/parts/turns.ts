let last: Promise<unknown> = Promise.resolve();

/** Lets the page answer clicks and draw before the caller goes on. */
export function breathe(): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve));
}

/** Runs heavy drawing one piece at a time and in order, so that a page full of it does not freeze. */
export function inTurn(draw: () => void | Promise<void>): void {
  last = last.then(breathe).then(draw).catch(reportError);
}
