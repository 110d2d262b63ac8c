import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { temporaryFolder } from './folders';

const ROOT = path.resolve(__dirname, '../../..');

/** Compiles a user's file against the built types. See `expectTypeErrorsIn`. */
export function expectTypeErrors(source: string): void {
  const compilerOptions = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    experimentalDecorators: true,
    module: 'NodeNext',
    types: [],
    typeRoots: [path.join(ROOT, 'node_modules/@types')],
    paths: { sangreal: [path.join(ROOT, 'dist/index.d.ts')], 'sangreal/*': [path.join(ROOT, 'dist/*.d.ts')] },
  };
  const cwd = temporaryFolder({ 'use.ts': source, 'tsconfig.json': JSON.stringify({ compilerOptions }) });
  expectTypeErrorsIn(cwd, 'use.ts');
}

/** Type-checks a project. Each line of the file that ends in `// wrong` must be an error, and nothing else may be. */
export function expectTypeErrorsIn(cwd: string, file: string): void {
  const tsc = path.join(ROOT, 'node_modules/typescript-native/bin/tsc');
  const { stdout, stderr } = spawnSync(process.execPath, [tsc, '--pretty', 'false'], { cwd, encoding: 'utf8' });

  const lines = fs.readFileSync(path.join(cwd, file), 'utf8').split('\n');
  const expected = lines.flatMap((line, index) => (line.endsWith('// wrong') ? `${file}(${index + 1}, ${line}` : []));
  const errors = (stdout + stderr).match(/^\S.*/gm) ?? [];
  const found = errors.map((error) => expected.find((line) => line.startsWith(`${error.split(',')[0]},`)) ?? error);

  expect(expected).not.toEqual([]);
  expect([...new Set(found)]).toEqual(expected);
}
