const QUIET = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

/** Playwright's options for the browser that tests and benchmarks drive. */
export function launchOptions() {
  return { executablePath: process.env.CHROME_PATH ?? '/usr/bin/chromium', args: QUIET };
}
