import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

const file = path.join(__dirname, 'fixtures/declarations.ts');
const FLAGS = '--ignoreConfig --noEmit --strict --experimentalDecorators --skipLibCheck --module node20 --types node';

// An editor may run either compiler.
it.each(['typescript-native', 'typescript'])('%s reports each unsuitable constraint, and nothing else', (compiler) => {
  const tsc = path.join(__dirname, '../../../../node_modules', compiler, 'bin/tsc');
  const { stdout } = spawnSync(process.execPath, [tsc, ...FLAGS.split(' '), file], { encoding: 'utf8' });

  const reported = [...stdout.matchAll(/^.*?(?:\((\d+),\d+\): )?error (.*(?:\n .*)*)/gm)];
  const lines = fs.readFileSync(file, 'utf8').split('\n');
  const expected = lines.flatMap((line, index) => {
    const comment = line.split('; // ')[1];
    return comment ? [[index + 1, expect.stringContaining(comment)]] : [];
  });

  expect(reported.map(([, line, message]) => [Number(line), message])).toEqual(expected);
});
