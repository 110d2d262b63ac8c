import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { temporaryFolder } from '@sangreal/test-support';

const repository = path.resolve(__dirname, '../../../..');
const file = path.join(__dirname, 'fixtures/typed-queries.ts');

/** The compiler's errors in the built product's types, by the line of the fixture. */
function compile(): Map<number, string> {
  const compilerOptions = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    experimentalDecorators: true,
    target: 'ES2023',
    module: 'Node20',
    types: ['node'],
    typeRoots: [path.join(repository, 'node_modules/@types')],
    paths: { sangreal: [path.join(repository, 'dist/index.d.ts')] },
  };
  const project = temporaryFolder({ 'tsconfig.json': JSON.stringify({ compilerOptions, files: [file] }) });
  const tsc = path.join(repository, 'node_modules/typescript-native/bin/tsc');
  const { stdout, stderr } = spawnSync(process.execPath, [tsc, '-p', project, '--pretty', 'false'], {
    encoding: 'utf8',
  });

  const errors = new Map<number, string>();
  for (const error of (stdout + stderr).split(/\n(?=\S)/).filter(Boolean)) {
    const line = Number(/typed-queries\.ts\((\d+),/.exec(error)?.[1] ?? 0);
    errors.set(line, (errors.get(line) ?? '') + error);
  }
  return errors;
}

it('accepts each right query with its exact type, and explains each wrong one', () => {
  const source = fs.readFileSync(file, 'utf8').split('\n');
  const wanted = source.flatMap((text, index) => {
    const message = /; \/\/ (.+)$/.exec(text)?.[1];
    return message ? [[index + 1, expect.stringContaining(message)]] : [];
  });

  expect(wanted.length).toBeGreaterThan(25);
  expect(Object.fromEntries(compile())).toEqual(Object.fromEntries(wanted));
});
