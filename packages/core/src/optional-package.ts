import { createRequire } from 'node:module';
import path from 'node:path';
import { SangrealError } from './errors/sangreal-error';

/**
 * Loads a package that only some applications install, such as a database driver.
 * It looks from the application's folder first, because a linked Sangreal lives elsewhere.
 */
export function requireOptional<T>(name: string, options: { root: string; neededFor: string }): T {
  for (const from of [createRequire(path.join(options.root, 'package.json')), require]) {
    let file: string;
    try {
      file = from.resolve(name);
    } catch {
      continue;
    }
    return from(file) as T;
  }

  throw new SangrealError('E_MISSING_PACKAGE', `${options.neededFor} needs the package "${name}".`, {
    hint: `Run "npm install ${name}".`,
  });
}
