import fs from 'node:fs';
import path from 'node:path';
import { Program } from './program';
import { CHECKOUT, type TestApplication } from './test-application';

/** Type-checks an application. Each line of the file that ends in "// wrong" must be an error, and no other may be. */
export async function expectTypeErrors(application: TestApplication, file: string): Promise<void> {
  const tsc = path.join(CHECKOUT, 'node_modules/typescript-native/bin/tsc');
  const { stdout } = await new Program(process.execPath, [tsc, '--pretty', 'false'], {
    cwd: application.root,
  }).finish();

  const lines = fs.readFileSync(application.path(file), 'utf8').split('\n');
  const expected = lines.flatMap((line, index) => (line.endsWith('// wrong') ? `${file}(${index + 1}` : []));
  const found = stdout.split('\n').filter((line) => /^\S/.test(line));

  expect(expected).not.toEqual([]);
  expect([...new Set(found.map((line) => expected.find((place) => line.startsWith(`${place},`)) ?? line))]).toEqual(
    expected,
  );
}
