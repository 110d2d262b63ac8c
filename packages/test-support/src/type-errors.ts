import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { temporaryFolder } from './folders';

const ROOT = path.resolve(__dirname, '../../..');

/** Compiles a user's file against the built types. Each line that ends in `// wrong` must be an error, and no other. */
export function expectTypeErrors(source: string): void {
  const compilerOptions = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    experimentalDecorators: true,
    module: 'NodeNext',
    types: [],
    typeRoots: [path.join(ROOT, 'node_modules/@types')],
    paths: { sangreal: [path.join(ROOT, 'dist/index.d.ts')] },
  };
  const cwd = temporaryFolder({ 'use.ts': source, 'tsconfig.json': JSON.stringify({ compilerOptions }) });
  const tsc = path.join(ROOT, 'node_modules/typescript-native/bin/tsc');
  const { stdout, stderr } = spawnSync(process.execPath, [tsc, '--pretty', 'false'], { cwd, encoding: 'utf8' });

  const lines = source.split('\n');
  const errors = (stdout + stderr).match(/^\S.*/gm) ?? [];
  const found = errors.map((error) => {
    const line = lines[Number(/^use\.ts\((\d+)/.exec(error)?.[1]) - 1];
    return line?.endsWith('// wrong') ? line : error;
  });
  expect([...new Set(found)]).toEqual(lines.filter((line) => line.endsWith('// wrong')));
}
