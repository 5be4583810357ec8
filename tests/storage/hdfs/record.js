// Records what a real HDFS prints for the lines of session.js. It needs Java and Maven.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { DOWNLOADS, LINES, LOCAL_FILES } from './session.js';
import { steady } from './steady.js';

const here = (name) => fileURLToPath(new URL(name, import.meta.url));
const folder = mkdtempSync(join(tmpdir(), 'percik-hdfs-'));
const run = (command, ...args) =>
  execFileSync(command, args, {
    cwd: folder,
    stdio: 'inherit',
    env: { ...process.env, HADOOP_USER_NAME: 'percik' },
  });
const read = (name) => readFileSync(join(folder, name), 'utf8');

try {
  const pom = readFileSync(here('pom.xml'));
  for (const [name, text] of Object.entries({
    ...LOCAL_FILES,
    'pom.xml': pom,
    lines: LINES.join('\n'),
  }))
    writeFileSync(join(folder, name), text);
  run('mvn', '-q', 'dependency:build-classpath', '-Dmdep.outputFile=classpath');
  run(
    'java',
    '--add-opens=java.base/java.lang=ALL-UNNAMED',
    '-cp',
    read('classpath'),
    here('Record.java'),
    'lines',
    'printed',
  );
  const printed = read('printed').split('\0').slice(1);
  const recording = {
    lines: LINES.map((line, i) => [line, steady(printed[i].slice(`$ ${line}\n`.length))]),
    downloads: Object.fromEntries(DOWNLOADS.map((name) => [name, read(name)])),
  };
  writeFileSync(here('recording.json'), `${JSON.stringify(recording, null, 2)}\n`);
} finally {
  rmSync(folder, { recursive: true, force: true });
}
