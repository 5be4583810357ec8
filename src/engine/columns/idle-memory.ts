const IDLE_MILLIS = 3000;

/** Gives a function to call at each use of some spare memory. A while after the last, `letGo` is called. */
export function letGoWhenIdle(letGo: () => void): () => void {
  let upkeep: 'off' | 'busy' | 'idle' = 'off';
  function check(): void {
    upkeep = upkeep === 'busy' ? 'idle' : 'off';
    if (upkeep === 'off') letGo();
    else setTimeout(check, IDLE_MILLIS);
  }
  return () => {
    if (upkeep === 'off') setTimeout(check, IDLE_MILLIS);
    upkeep = 'busy';
  };
}
