import path from 'node:path';
import { didYouMean, SangrealError, sourceFilesUnder, type Application } from '@sangreal/core';
import { quoted } from '../lifecycle/show';

/** Saves some data, and returns the objects that tests will want. */
export type Fixture<T = unknown> = (application: Application) => T | Promise<T>;

/** Types the default export of a file in `test/fixtures`. The file's name is the fixture's. */
export function defineFixture<T>(fixture: Fixture<T>): Fixture<T> {
  return fixture;
}

export function findFixture(application: Application, name: string): Fixture {
  const folder = path.join(application.root, 'test', 'fixtures');
  const nameOf = (file: string): string =>
    path
      .relative(folder, file)
      .replace(/\.[jt]s$/, '')
      .split(path.sep)
      .join('/');

  const files = new Map(sourceFilesUnder(folder).map((file) => [nameOf(file), file]));
  const file = files.get(name);
  if (file === undefined) {
    throw new SangrealError('E_UNKNOWN_FIXTURE', `There is no fixture test/fixtures/${name}.ts.`, {
      hint: didYouMean(name, files.keys()) ?? `The fixtures there: ${quoted(files.keys())}.`,
    });
  }

  const fixture = application.load(file).default;
  if (typeof fixture === 'function') return fixture as Fixture;

  throw new SangrealError('E_INVALID_FIXTURE', `test/fixtures/${name}.ts does not export a fixture.`, {
    hint: 'Write "export default defineFixture(async () => { ... })".',
  });
}
