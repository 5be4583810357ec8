// WebKitGTK on a virtual screen, driven by the few WebDriver commands that the tests need.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createServer } from 'node:net';
import { delimiter, join } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { newFolder } from './static-host.ts';

const PATIENCE = { timeout: 90_000, interval: 250 };

const PRESS = `const button = [...document.querySelectorAll('button:enabled')].find((each) => each.innerText === arguments[0]);
  button?.click();
  return button !== undefined;`;

export const missingPrograms = ['WebKitWebDriver', 'Xvfb'].filter(
  (name) => !process.env.PATH.split(delimiter).some((folder) => existsSync(join(folder, name))),
);

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

/** Starts a program in a group of its own, which ends with the test. */
function startProgram(command, args, options) {
  const child = spawn(command, args, { ...options, detached: true });
  onTestFinished(() => void (child.exitCode === null && process.kill(-child.pid)));
  return child;
}

async function startDriver() {
  const home = newFolder();
  const screen = startProgram(
    'Xvfb',
    ['-displayfd', '1', '-nolisten', 'tcp', '-screen', '0', '1360x860x24'],
    {
      stdio: ['ignore', 'pipe', 'ignore'],
    },
  );
  const [display] = await once(screen.stdout, 'data');
  const port = await freePort();
  startProgram('WebKitWebDriver', ['--host=127.0.0.1', `--port=${port}`], {
    stdio: 'ignore',
    env: {
      PATH: process.env.PATH,
      HOME: home,
      DISPLAY: `:${Number(display)}`,
      LANG: 'en_US.UTF-8',
    },
  });
  const address = `http://127.0.0.1:${port}`;
  await vi.waitFor(() => fetch(`${address}/status`), PATIENCE);
  return address;
}

async function post(url, body) {
  const response = await fetch(url, { method: 'POST', body: JSON.stringify(body) });
  const { value } = await response.json();
  if (!response.ok) throw new Error(`${value.error}: ${value.message}`);
  return value;
}

export async function openWebKit() {
  const address = await startDriver();
  const { sessionId } = await post(`${address}/session`, { capabilities: {} });
  const session = `${address}/session/${sessionId}`;
  const evaluate = (script, ...args) => post(`${session}/execute/sync`, { script, args });
  const waitFor = (script, ...args) => vi.waitUntil(() => evaluate(script, ...args), PATIENCE);
  return {
    evaluate,
    waitFor,
    textOf: (selector) =>
      waitFor('return document.querySelector(arguments[0])?.innerText', selector),
    press: (name) => waitFor(PRESS, name),
    goto: (url) => post(`${session}/url`, { url }),
    reload: () => post(`${session}/refresh`, {}),
  };
}
