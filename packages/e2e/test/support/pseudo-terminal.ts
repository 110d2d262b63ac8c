import { spawnSync } from 'node:child_process';
import { describeNeeding } from '@sangreal/test-support';
import { Program, type RunOptions } from './program';
import { SANGREAL } from './test-application';

export type OnTerminal = (words: string[], options: RunOptions) => Program;

// Node cannot open a pseudo-terminal by itself. The `script` of BSD takes other arguments than this one.
const hasScript = /util-linux/.test(spawnSync('script', ['--version'], { encoding: 'utf8' }).stdout ?? '');

const quoted = (word: string) => `'${word.replaceAll("'", `'\\''`)}'`;

/** A suite that runs `sangreal` on a real pseudo-terminal. Enter is `\r` there. */
export function describeWithTerminal(title: string, suite: (onTerminal: OnTerminal) => void): void {
  describeNeeding(title, hasScript ? 'script' : undefined, 'install "script" from util-linux', (script) =>
    suite((words, { cwd, env }) => {
      const line = `stty cols 200 rows 50; exec ${[process.execPath, SANGREAL, ...words].map(quoted).join(' ')}`;
      return new Program(script, ['--quiet', '--return', '--command', line, '/dev/null'], {
        cwd,
        env: { TERM: 'xterm', SHELL: '/bin/sh', ...env },
      });
    }),
  );
}
