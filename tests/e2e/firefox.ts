import { existsSync } from 'node:fs';
import puppeteer from 'puppeteer-core';
import { onTestFinished } from 'vitest';

export const FIREFOX = [process.env.FIREFOX_PATH, '/usr/bin/firefox-esr', '/usr/bin/firefox'].find(
  (path) => path && existsSync(path),
);

export async function openFirefox() {
  const browser = await puppeteer.launch({ browser: 'firefox', executablePath: FIREFOX });
  onTestFinished(() => browser.close());
  return browser;
}
