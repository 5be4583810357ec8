// Finds a browser for the tests, or gets one, or says what to install.
import { spawnSync } from 'node:child_process';
import { findBrowser } from './browser.js';

const PACKAGE_MANAGERS = {
  'apt-get': 'apt-get update -qq && DEBIAN_FRONTEND=noninteractive apt-get install -y -qq chromium',
  dnf: 'dnf install -y chromium',
  apk: 'apk add chromium',
  pacman: 'pacman -S --noconfirm chromium',
};

const succeeds = (command, stdio = 'inherit') =>
  spawnSync(command, { stdio, shell: true, timeout: 600_000 }).status === 0;

// A package manager is used only by root, so that nothing ever asks for a password. It goes first
// because it also brings the system libraries that a downloaded browser would lack.
const managers =
  process.getuid?.() === 0
    ? Object.keys(PACKAGE_MANAGERS).filter((name) => succeeds(`command -v ${name}`, 'ignore'))
    : [];

for (const command of [
  ...managers.map((name) => PACKAGE_MANAGERS[name]),
  'npx playwright install chromium --no-shell',
]) {
  if (findBrowser()) break;
  console.log(`The tests need a browser. Running: ${command}`);
  succeeds(command);
}

if (!findBrowser()) {
  console.error(
    'The tests need a Chromium-family browser, and none could be found or fetched.\n' +
      'Install Chrome, Chromium or Edge (on Debian: sudo apt-get install chromium), or set CHROME_PATH.',
  );
  process.exit(1);
}
